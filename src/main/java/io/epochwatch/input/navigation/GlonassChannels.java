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
 * Fills in the GLONASS frequency channels that a file lacks, as RINEX 2 always does. Without the
 * channel, a phase's wavelength is unknown.
 *
 * <p>The channel is taken from an ephemeris if there is one. Otherwise it is estimated from the
 * observations. Over a range change of 50 km, the carrier frequency is {@code f = c · Δphase /
 * Δcode}, with the phase in cycles and the code in metres, and the channel is {@code k = (f - f0) /
 * channel spacing}.
 */
public final class GlonassChannels implements Consumer<StationRecord> {
  /**
   * Over this change of range, adjacent channels differ by 17 m, far more than code noise and
   * ionosphere.
   */
  private static final double RANGE_CHANGE_METERS = 50_000;

  private static final double TOLERANCE_CHANNELS = 0.25;
  private static final int LOWEST_CHANNEL = -7;

  /** Channels up to 13 were in use until 2005. */
  private static final int HIGHEST_CHANNEL = 13;

  /** The observation at which an estimate starts, and the result of the previous estimate. */
  private record Start(Signal signal, double codeMeters, double phaseCycles, int lastEstimate) {}

  private final Consumer<StationRecord> out;
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];
  private final @Nullable Start[] starts = new Start[channels.length];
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

  /**
   * Estimates a channel. Two estimates in a row must agree, since a slip or a clock jump can spoil
   * one.
   */
  private void measure(Epoch epoch, int slot, int number) {
    int row = epoch.firstRow(slot);
    while (row < epoch.endRow(slot) && !(epoch.hasCode(row) && epoch.hasPhase(row))) {
      row++;
    }
    if (row == epoch.endRow(slot) || epoch.signal(row).band() > 2) {
      return;
    }
    Start start = starts[number];
    int estimate = Signal.NO_CHANNEL;
    if (start != null && start.signal == epoch.signal(row) && !epoch.lostLock(row)) {
      double meters = epoch.codeMeters(row) - start.codeMeters;
      if (Math.abs(meters) < RANGE_CHANGE_METERS) {
        return;
      }
      estimate = channel(start.signal, (epoch.phaseCycles(row) - start.phaseCycles) / meters);
      channels[number] = estimate == start.lastEstimate ? estimate : Signal.NO_CHANNEL;
    }
    starts[number] =
        new Start(epoch.signal(row), epoch.codeMeters(row), epoch.phaseCycles(row), estimate);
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
