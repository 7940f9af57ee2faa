package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Median;
import io.epochwatch.gnss.Physics;
import io.epochwatch.rtcm.frame.BitReader;
import java.util.Arrays;

/**
 * The satellites and signals of an RTCM observation message, with their ranges to within 300 m.
 * That is enough to tell whether two messages come from different receivers, and it can be read
 * without decoding the observations.
 */
public final class RoughRanges {

  private static final int FEWEST_TO_COMPARE = 3;

  /**
   * Ranges closer than this count as equal. It is well over the 293 m step of an MSM rough range.
   */
  public static final double SAME_RANGE_METERS = 1000;

  /** By place in an MSM's satellite mask; NaN where the message has no whole range. */
  private final double[] meters = new double[MsmLayout.SATELLITE_MASK_BITS];

  /** The satellite mask, left-aligned as in an MSM. */
  private long satellites;

  /** By place: the signals that the satellite has. */
  private final long[] signals = new long[meters.length];

  public RoughRanges(ObservationFrame frame) {
    Arrays.fill(meters, Double.NaN);
    if (frame.isMsm()) {
      readMsm(MsmLayout.of(frame.type()), frame.afterHeader());
    } else {
      readLegacy(LegacyLayout.of(frame.type()), frame.afterHeader());
    }
  }

  private void readMsm(MsmLayout layout, BitReader bits) {
    bits.skip(MsmLayout.STATION_FLAGS_BITS);
    satellites = bits.mask(MsmLayout.SATELLITE_MASK_BITS);
    long signalMask = bits.mask(MsmLayout.SIGNAL_MASK_BITS);
    for (long rest = satellites; rest != 0; rest ^= Long.highestOneBit(rest)) {
      for (long signal = signalMask; signal != 0; signal ^= Long.highestOneBit(signal)) {
        signals[Long.numberOfLeadingZeros(rest)] |= bits.flag() ? Long.highestOneBit(signal) : 0;
      }
    }
    if (!layout.hasWholeRanges()) {
      return;
    }

    BitReader wholes = bits.split(count() * MsmLayout.WHOLE_MILLIS_BITS);
    bits.skip(layout.hasRates() ? count() * MsmLayout.INFO_BITS : 0);
    for (long rest = satellites; rest != 0; rest ^= Long.highestOneBit(rest)) {
      int whole = wholes.unsignedInt(MsmLayout.WHOLE_MILLIS_BITS);
      double millis =
          whole + bits.unsignedInt(MsmLayout.ROUGH_RANGE_BITS) * MsmLayout.ROUGH_RANGE_MILLIS;
      if (whole != 0 && whole != MsmLayout.INVALID_WHOLE_MILLIS) {
        meters[Long.numberOfLeadingZeros(rest)] = millis * Physics.LIGHT_MILLISECOND;
      }
    }
  }

  private void readLegacy(LegacyLayout layout, BitReader bits) {

    int count = bits.unsignedInt(LegacyLayout.COUNT_BITS);
    bits.skip(LegacyLayout.SMOOTHING_BITS);
    for (int i = 0; i < count; i++) {
      BitReader satellite = bits.split(layout.satelliteBits());
      int place =
          Math.floorMod(satellite.unsignedInt(LegacyLayout.SATELLITE_BITS) - 1, meters.length);
      satellites |= Long.MIN_VALUE >>> place;
      signals[place] = -1;
      if (layout.extended()) {
        satellite.skip(1 + (layout.glonass() ? LegacyLayout.CHANNEL_BITS : 0));
        double codeMeters =
            satellite.unsignedInt(layout.codeBits()) * LegacyDecoder.CODE_UNIT_METERS;
        satellite.skip(LegacyLayout.PHASE_BITS + LegacyLayout.LOCK_BITS);
        int whole = satellite.unsignedInt(layout.ambiguityBits());
        meters[place] = whole == 0 ? Double.NaN : codeMeters + whole * layout.ambiguityMeters();
      }
    }
  }

  public int count() {
    return Long.bitCount(satellites);
  }

  public boolean sharesSatellite(RoughRanges other) {
    return (satellites & other.satellites) != 0;
  }

  /** Whether any satellite has the same signal in both. The parts of a split message never do. */
  public boolean sharesSatelliteAndSignal(RoughRanges other) {
    boolean shares = false;
    for (int place = 0; place < signals.length; place++) {
      shares |= (signals[place] & other.signals[place]) != 0;
    }
    return shares;
  }

  /** Takes in another part of the same message. */
  public void addAll(RoughRanges part) {
    satellites |= part.satellites;

    for (int place = 0; place < meters.length; place++) {
      signals[place] |= part.signals[place];
      meters[place] = Double.isNaN(meters[place]) ? part.meters[place] : meters[place];
    }
  }

  /**
   * Whether the messages were observed at different places: over half of the range differences
   * remain large after their median, the clock offset, is removed.
   */
  public boolean isFromElsewhere(RoughRanges other) {
    double[] differences = differences(other);
    if (differences.length < FEWEST_TO_COMPARE) {
      return false;
    }
    double clockMeters = Median.upper(differences);
    long apart =
        Arrays.stream(differences)
            .filter(each -> Math.abs(each - clockMeters) > SAME_RANGE_METERS)
            .count();
    return 2 * apart > differences.length;
  }

  /** The mean distance between the ranges that both have; the fallback if there are none. */
  public double meanDistanceMeters(RoughRanges other, double fallback) {
    return Arrays.stream(differences(other)).map(Math::abs).average().orElse(fallback);
  }

  private double[] differences(RoughRanges other) {
    double[] differences = new double[meters.length];
    int count = 0;
    for (int place = 0; place < meters.length; place++) {
      differences[count] = meters[place] - other.meters[place];
      count += Double.isNaN(differences[count]) ? 0 : 1;
    }
    return Arrays.copyOf(differences, count);
  }
}
