package io.epochwatch.input.navigation;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives GLONASS satellites the frequency channels that their file lacks, as RINEX 2 always does.
 * They come from ephemerides, or else from the observations: over one stretch of range the phase
 * counts cycles and the code metres, and their ratio is the carrier's frequency.
 */
public final class GlonassChannels implements Consumer<StationRecord> {
  /** Over this stretch a step of one channel is 17 m, far above code noise and ionosphere. */
  private static final double STRETCH_METERS = 50_000;

  private static final double TOLERANCE_CHANNELS = 0.25;
  private static final int LOWEST_CHANNEL = -7;

  /** Channels up to 13 were in use until 2005. */
  private static final int HIGHEST_CHANNEL = 13;

  /** The start of a stretch, with the channel that the stretch before it gave. */
  private record Mark(Signal signal, double codeMeters, double phaseCycles, int lastAnswer) {}

  private final Consumer<StationRecord> out;
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];
  private final @Nullable Mark[] marks = new Mark[channels.length];
  private final EpochBuilder builder = new EpochBuilder();

  public GlonassChannels(Map<Satellite, Integer> known, Consumer<StationRecord> out) {
    this.out = out;
    Arrays.fill(channels, Signal.NO_CHANNEL);
    for (Map.Entry<Satellite, Integer> entry : known.entrySet()) {
      channels[entry.getKey().number()] = entry.getValue();
    }
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Ephemeris ephemeris
        && Navigation.channelOf(ephemeris) != Signal.NO_CHANNEL) {
      channels[ephemeris.satellite().number()] = Navigation.channelOf(ephemeris);
    }
    out.accept(record instanceof Epoch epoch && canFill(epoch) ? filled(epoch) : record);
  }

  private boolean canFill(Epoch epoch) {
    boolean any = false;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (lacksChannel(epoch, slot)) {
        int number = epoch.satellite(slot).number();
        if (channels[number] == Signal.NO_CHANNEL) {
          measure(epoch, slot, number);
        }
        any |= channels[number] != Signal.NO_CHANNEL;
      }
    }
    return any;
  }

  private static boolean lacksChannel(Epoch epoch, int slot) {
    return epoch.satellite(slot).system() == GnssSystem.GLONASS
        && epoch.channel(slot) == Signal.NO_CHANNEL;
  }

  /** Two stretches in a row must agree, since a slip or a clock jump can spoil one. */
  private void measure(Epoch epoch, int slot, int number) {
    int row = epoch.firstRow(slot);
    while (row < epoch.endRow(slot) && !(epoch.hasCode(row) && epoch.hasPhase(row))) {
      row++;
    }
    if (row == epoch.endRow(slot) || epoch.signal(row).band() > 2) {
      return;
    }
    Mark mark = marks[number];
    int answer = Signal.NO_CHANNEL;
    if (mark != null && mark.signal == epoch.signal(row) && !epoch.lostLock(row)) {
      double meters = epoch.codeMeters(row) - mark.codeMeters;
      if (Math.abs(meters) < STRETCH_METERS) {
        return;
      }
      answer = channel(mark.signal, (epoch.phaseCycles(row) - mark.phaseCycles) / meters);
      channels[number] = answer == mark.lastAnswer ? answer : Signal.NO_CHANNEL;
    }
    marks[number] =
        new Mark(epoch.signal(row), epoch.codeMeters(row), epoch.phaseCycles(row), answer);
  }

  private static int channel(Signal signal, double cyclesPerMeter) {
    double offsetHz = cyclesPerMeter * Physics.SPEED_OF_LIGHT - signal.frequencyHz(0);
    double exact = offsetHz / (signal.frequencyHz(1) - signal.frequencyHz(0));
    double nearest = Math.rint(exact);
    boolean exists = nearest >= LOWEST_CHANNEL && nearest <= HIGHEST_CHANNEL;
    return exists && Math.abs(exact - nearest) < TOLERANCE_CHANNELS
        ? (int) nearest
        : Signal.NO_CHANNEL;
  }

  private Epoch filled(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row);
      }
      if (lacksChannel(epoch, slot)) {
        builder.channel(epoch.satellite(slot), channels[epoch.satellite(slot).number()]);
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }
}
