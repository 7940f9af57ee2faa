package io.epochwatch.rtcm.observation;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.BitReader;
import io.epochwatch.rtcm.frame.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Decodes an RTCM 3 Multiple Signal Message (MSM1 to MSM7) of any satellite system, and passes each
 * signal's observations to {@link ObservationCollector}. Each range is the sum of a rough range per
 * satellite and a fine range per signal.
 */
public final class MsmDecoder {
  private final ObservationCollector rows;
  private final Counters counters;
  private final Cell cell = new Cell();

  // Indexed by the satellite's position in the message.
  private final @Nullable Satellite[] satellites = new Satellite[MsmLayout.SATELLITE_MASK_BITS];
  private final double[] roughMeters = new double[satellites.length];
  private final double[] roughRates = new double[satellites.length];

  // Indexed by the signal's position in the message.
  private final @Nullable Signal[] signals = new Signal[MsmLayout.SIGNAL_MASK_BITS];

  public MsmDecoder(ObservationCollector rows, Counters counters) {
    this.rows = rows;
    this.counters = counters;
  }

  public void decode(ObservationFrame message) {
    MsmLayout layout = MsmLayout.of(message.type());
    BitReader bits = message.afterHeader();
    bits.skip(MsmLayout.STATION_FLAGS_BITS);
    int satelliteCount = listSatellites(message.system(), bits.mask(MsmLayout.SATELLITE_MASK_BITS));
    int signalCount = listSignals(message.system(), bits.mask(MsmLayout.SIGNAL_MASK_BITS));
    long cellMask = bits.mask(satelliteCount * signalCount);
    if (layout.hasWholeRanges()) {
      readSatellites(layout, bits, satelliteCount);
      readCells(layout, bits, cellMask, signalCount);
    } else {
      listCells(cellMask, signalCount);
    }
  }

  private int listSatellites(GnssSystem system, long mask) {
    int count = 0;
    for (long rest = mask; rest != 0; rest ^= Long.highestOneBit(rest)) {
      int number = Long.numberOfLeadingZeros(rest) + 1 + MsmLayout.numberOffset(system);
      satellites[count++] = number <= Satellite.MAX_NUMBER ? Satellite.of(system, number) : null;
    }
    return count;
  }

  private int listSignals(GnssSystem system, long mask) {
    int count = 0;
    for (long rest = mask; rest != 0; rest ^= Long.highestOneBit(rest)) {
      signals[count++] = MsmSignals.signal(system, Long.numberOfLeadingZeros(rest) + 1);
    }
    return count;
  }

  private void readSatellites(MsmLayout layout, BitReader bits, int count) {
    for (int i = 0; i < count; i++) {
      int millis = bits.unsignedInt(MsmLayout.WHOLE_MILLIS_BITS);
      boolean invalid = millis == MsmLayout.INVALID_WHOLE_MILLIS || millis == 0;
      roughMeters[i] = invalid ? Double.NaN : millis * LIGHT_MILLISECOND;
    }
    for (int i = 0; i < count && layout.hasRates(); i++) {
      int info = bits.unsignedInt(MsmLayout.INFO_BITS);
      Satellite satellite = satellites[i];
      if (satellite != null
          && satellite.system() == GnssSystem.GLONASS
          && info <= MsmLayout.MAX_CHANNEL_INFO) {
        rows.learnChannel(satellite, info - MsmLayout.CHANNEL_BIAS);
      }
    }
    for (int i = 0; i < count; i++) {
      int fraction = bits.unsignedInt(MsmLayout.ROUGH_RANGE_BITS);
      roughMeters[i] += fraction * MsmLayout.ROUGH_RANGE_MILLIS * LIGHT_MILLISECOND;
    }
    for (int i = 0; i < count && layout.hasRates(); i++) {
      roughRates[i] = bits.signedOrNaN(MsmLayout.ROUGH_RATE_BITS);
    }
  }

  private void readCells(MsmLayout layout, BitReader bits, long cellMask, int signalCount) {
    int count = Long.bitCount(cellMask);
    BitReader codes = bits.split(count * layout.codeBits());
    BitReader phases = bits.split(count * layout.phaseBits());
    BitReader locks = bits.split(count * layout.lockBits());
    BitReader halfCycles = bits.split(count);
    BitReader cn0s = bits.split(count * layout.cn0Bits());
    BitReader rates = bits.split(count * layout.rateBits());
    double codeUnitMeters = layout.codeUnitMillis() * LIGHT_MILLISECOND;
    double phaseUnitMeters = layout.phaseUnitMillis() * LIGHT_MILLISECOND;
    cell.lockScale = layout.lockScale();
    cell.rateMetersPerSecond = Double.NaN;
    for (long rest = cellMask; rest != 0; rest ^= Long.highestOneBit(rest)) {
      int place = Long.numberOfLeadingZeros(rest);
      int i = place / signalCount;
      cell.codeMeters = roughMeters[i] + codes.signedOrNaN(layout.codeBits()) * codeUnitMeters;
      cell.phaseMeters = roughMeters[i] + phases.signedOrNaN(layout.phaseBits()) * phaseUnitMeters;
      cell.lockIndicator = locks.unsignedInt(layout.lockBits());
      cell.halfCycle = halfCycles.flag();
      cell.cn0DbHz = Cell.cn0DbHz(cn0s.unsignedInt(layout.cn0Bits()), layout.cn0UnitDbHz());
      if (layout.hasRates()) {
        double fine = rates.signedOrNaN(layout.rateBits());
        cell.rateMetersPerSecond = roughRates[i] + fine * MsmLayout.FINE_RATE_METERS_PER_SECOND;
      }
      addCell(layout, satellites[i], signals[place % signalCount]);
    }
  }

  private void listCells(long cellMask, int signalCount) {
    for (long rest = cellMask; rest != 0; rest ^= Long.highestOneBit(rest)) {
      int place = Long.numberOfLeadingZeros(rest);
      addCell(MsmLayout.of(1), satellites[place / signalCount], signals[place % signalCount]);
    }
  }

  private void addCell(MsmLayout layout, @Nullable Satellite satellite, @Nullable Signal signal) {
    if (satellite == null || signal == null) {
      counters.unknownSignals++;
    } else if (layout.hasWholeRanges()) {
      rows.add(satellite, signal, cell);
    } else {
      rows.addWithoutValues(satellite, signal);
    }
  }
}
