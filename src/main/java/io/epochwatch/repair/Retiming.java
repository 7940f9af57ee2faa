package io.epochwatch.repair;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Corrects observations for the shift in measurement time that a receiver clock jump causes. It is
 * the last step of {@link Repair}.
 *
 * <p>After a jump the receiver measures at other instants, which changes each range by up to 0.8 m
 * for each millisecond. Codes and phases are moved to the instants that the clock would have had
 * without jumps: {@code range += rangeRate × Δt}. Each satellite's range rate comes from a parabola
 * through three epochs, or else from the Doppler.
 */
final class Retiming {
  /** A range rate uses three consecutive epochs, so up to two are needed on either side. */
  private static final int REACH = 2;

  /** Epochs further apart than this are not used for a range rate. */
  private static final double LONGEST_STEP_SECONDS = 600;

  /**
   * An epoch with its time of measurement, its time tag without jumps, and the other records that
   * follow it.
   */
  private record Sample(Epoch epoch, GpsTime instant, GpsTime tag, List<StationRecord> following) {}

  private final Consumer<StationRecord> out;
  private final EpochBuilder builder = new EpochBuilder();
  private final List<Sample> window = new ArrayList<>();

  /** How many of the window's samples have been passed on. */
  private int passed;

  Retiming(Consumer<StationRecord> out) {
    this.out = out;
  }

  /** The middle of the band stands in for a GLONASS channel that is not known. */
  static int nominal(int channel) {
    return channel == Signal.NO_CHANNEL ? 0 : channel;
  }

  /** Adds a record that is not an epoch. It keeps its place among the epochs. */
  void add(StationRecord record) {
    if (passed == window.size()) {
      out.accept(record);
    } else {
      window.get(window.size() - 1).following.add(record);
    }
  }

  /**
   * Adds an epoch.
   *
   * @param shiftMilliseconds how far the jumps so far have moved the time of measurement from the
   *     time tag
   * @param tagMilliseconds how far the jumps so far have moved the time tag
   */
  void add(Epoch epoch, long shiftMilliseconds, long tagMilliseconds) {
    long nanos = epoch.time().nanos();
    GpsTime instant = new GpsTime(nanos + shiftMilliseconds * GpsTime.NANOS_PER_MILLISECOND);
    GpsTime tag = new GpsTime(nanos - tagMilliseconds * GpsTime.NANOS_PER_MILLISECOND);
    window.add(new Sample(epoch, instant, tag, new ArrayList<>()));
    if (window.size() - passed > REACH) {
      passNext();
    }
  }

  void finish() {
    while (passed < window.size()) {
      passNext();
    }
  }

  private void passNext() {
    Sample sample = window.get(passed);
    boolean steady = sample.tag.equals(sample.instant) && sample.tag.equals(sample.epoch.time());
    out.accept(steady ? sample.epoch : retimed(sample));
    sample.following.forEach(out);
    if (passed < REACH) {
      passed++;
    } else {
      window.remove(0);
    }
  }

  private Epoch retimed(Sample sample) {
    Epoch epoch = sample.epoch;
    double seconds = sample.tag.secondsSince(sample.instant);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      // Without a rate the code and phase are NaN: absent rather than wrong.
      double meters = seconds == 0 ? 0 : seconds * metersPerSecond(epoch, slot);
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        double cycles = meters / signal.wavelengthMeters(nominal(epoch.channel(slot)));
        builder.add(
            epoch.satellite(slot),
            signal,
            epoch.codeMeters(row) + meters,
            epoch.phaseCycles(row) + cycles,
            epoch.dopplerHz(row),
            epoch.cn0DbHz(row),
            epoch.flags(row));
      }
    }
    return builder.build(sample.tag, epoch.arrivalMillis());
  }

  /**
   * The range rate: from a parabola through three epochs, or else from the Doppler, or else from
   * two epochs.
   */
  private double metersPerSecond(Epoch epoch, int slot) {
    Satellite satellite = epoch.satellite(slot);
    double before = meanRate(satellite, passed - 1);
    double after = meanRate(satellite, passed);
    double rate = between(before, passed - 1, after, passed);
    if (Double.isNaN(rate)) {
      rate =
          Double.isNaN(after)
              ? between(meanRate(satellite, passed - 2), passed - 2, before, passed - 1)
              : between(after, passed, meanRate(satellite, passed + 1), passed + 1);
    }
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot) && Double.isNaN(rate); row++) {
      rate = -epoch.dopplerHz(row) * epoch.signal(row).wavelengthMeters(epoch.channel(slot));
    }
    return !Double.isNaN(rate) ? rate : Double.isNaN(after) ? before : after;
  }

  /**
   * The range rate at the current sample, interpolated linearly from the mean rates of two steps.
   */
  private double between(double firstRate, int firstStep, double secondRate, int secondStep) {
    if (Double.isNaN(firstRate + secondRate)) {
      return Double.NaN;
    }
    double first = middleSeconds(firstStep);
    return firstRate + (secondRate - firstRate) * first / (first - middleSeconds(secondStep));
  }

  private double middleSeconds(int step) {
    GpsTime now = window.get(passed).instant;
    return (window.get(step).instant.secondsSince(now)
            + window.get(step + 1).instant.secondsSince(now))
        / 2;
  }

  /**
   * The mean range rate from one sample to the next, from a continuous phase or else from a code;
   * NaN without either.
   */
  private double meanRate(Satellite satellite, int step) {
    if (step < 0 || step + 1 >= window.size()) {
      return Double.NaN;
    }
    Epoch from = window.get(step).epoch;
    Epoch to = window.get(step + 1).epoch;
    double seconds = window.get(step + 1).instant.secondsSince(window.get(step).instant);
    int fromSlot = from.slotOf(satellite);
    int slot = to.slotOf(satellite);
    if (fromSlot < 0 || slot < 0 || !(seconds > 0 && seconds <= LONGEST_STEP_SECONDS)) {
      return Double.NaN;
    }
    double codeMeters = Double.NaN;
    for (int row = to.firstRow(slot); row < to.endRow(slot); row++) {
      int earlier = from.rowOf(fromSlot, to.signal(row));
      if (earlier >= 0) {
        double cycles = to.phaseCycles(row) - from.phaseCycles(earlier);
        double phaseMeters = cycles * to.signal(row).wavelengthMeters(to.channel(slot));
        if (!Double.isNaN(phaseMeters) && !to.lostLock(row)) {
          return phaseMeters / seconds;
        }
        if (Double.isNaN(codeMeters)) {
          codeMeters = to.codeMeters(row) - from.codeMeters(earlier);
        }
      }
    }
    return codeMeters / seconds;
  }
}
