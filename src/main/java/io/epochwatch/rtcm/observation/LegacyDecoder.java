package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.BitReader;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the observation messages that RTCM 3 had before MSM: 1001 to 1004 for GPS and 1009 to
 * 1012 for GLONASS. It passes each satellite's L1 and L2 signals to {@link ObservationCollector}.
 */
public final class LegacyDecoder {
  static final double CODE_UNIT_METERS = 0.02;
  private static final double PHASE_UNIT_METERS = 0.0005;
  private static final double CN0_UNIT_DBHZ = 0.25;
  private static final int INVALID_GPS_CODE = 0x80000;
  private static final int MAX_CHANNEL_FIELD = 20;

  /** Satellite ids from here on are SBAS: 40 is PRN 120, which RINEX calls S20. */
  private static final int FIRST_SBAS_ID = 40;

  // RINEX attributes by code indicator: DF010 and DF039, DF016, DF046.
  private static final String L1_ATTRIBUTES = "CP";
  private static final String GPS_L2_ATTRIBUTES = "XPDW";
  private static final String GLONASS_L2_ATTRIBUTES = "CPPP";

  private final ObservationCollector rows;
  private final Cell cell = new Cell();

  public LegacyDecoder(ObservationCollector rows) {
    this.rows = rows;
    cell.lockScale = LockScale.LEGACY;
    cell.rateMetersPerSecond = Double.NaN;
  }

  public void decode(ObservationFrame message) {
    LegacyLayout layout = LegacyLayout.of(message.type());
    BitReader bits = message.afterHeader();
    int count = bits.unsignedInt(LegacyLayout.COUNT_BITS);
    bits.skip(LegacyLayout.SMOOTHING_BITS);
    for (int i = 0; i < count; i++) {
      Satellite satellite = satellite(layout, bits.unsignedInt(LegacyLayout.SATELLITE_BITS));
      readL1(layout, bits, satellite);
      if (layout.dual()) {
        readL2(layout, bits, satellite);
      }
    }
  }

  private static @Nullable Satellite satellite(LegacyLayout layout, int id) {
    if (id >= FIRST_SBAS_ID) {
      return Satellite.of(GnssSystem.SBAS, id - FIRST_SBAS_ID + 20);
    }
    return id == 0 ? null : Satellite.of(layout.system(), id);
  }

  private void readL1(LegacyLayout layout, BitReader bits, @Nullable Satellite satellite) {
    char attribute = L1_ATTRIBUTES.charAt(bits.unsignedInt(1));
    if (layout.glonass()) {
      learnChannel(satellite, bits.unsignedInt(LegacyLayout.CHANNEL_BITS));
    }
    int code = bits.unsignedInt(layout.codeBits());
    double phaseMinusCodeMeters = bits.signedOrNaN(LegacyLayout.PHASE_BITS) * PHASE_UNIT_METERS;
    cell.lockIndicator = bits.unsignedInt(LegacyLayout.LOCK_BITS);
    if (layout.extended()) {
      double wholeMeters = bits.unsignedInt(layout.ambiguityBits()) * layout.ambiguityMeters();
      boolean invalid = wholeMeters == 0 || (!layout.glonass() && code == INVALID_GPS_CODE);
      cell.legacyL1Meters = invalid ? Double.NaN : code * CODE_UNIT_METERS + wholeMeters;
      cell.cn0DbHz = Cell.cn0DbHz(bits.unsignedInt(LegacyLayout.CN0_BITS), CN0_UNIT_DBHZ);
    }
    cell.codeMeters = cell.legacyL1Meters;
    cell.phaseMeters = cell.legacyL1Meters + phaseMinusCodeMeters;
    add(layout, satellite, 1, attribute);
  }

  private void readL2(LegacyLayout layout, BitReader bits, @Nullable Satellite satellite) {
    String attributes = layout.glonass() ? GLONASS_L2_ATTRIBUTES : GPS_L2_ATTRIBUTES;
    char attribute = attributes.charAt(bits.unsignedInt(LegacyLayout.L2_INDICATOR_BITS));
    double minusL1Meters = bits.signedOrNaN(LegacyLayout.L2_CODE_BITS) * CODE_UNIT_METERS;
    double phaseMinusL1Meters = bits.signedOrNaN(LegacyLayout.PHASE_BITS) * PHASE_UNIT_METERS;
    cell.lockIndicator = bits.unsignedInt(LegacyLayout.LOCK_BITS);
    if (layout.extended()) {
      cell.cn0DbHz = Cell.cn0DbHz(bits.unsignedInt(LegacyLayout.CN0_BITS), CN0_UNIT_DBHZ);
    }
    cell.codeMeters = cell.legacyL1Meters + minusL1Meters;
    cell.phaseMeters = cell.legacyL1Meters + phaseMinusL1Meters;
    if (layout.extended() || !Double.isNaN(minusL1Meters) || !Double.isNaN(phaseMinusL1Meters)) {
      add(layout, satellite, 2, attribute);
    }
  }

  private void learnChannel(@Nullable Satellite satellite, int field) {
    if (satellite != null
        && satellite.system() == GnssSystem.GLONASS
        && field <= MAX_CHANNEL_FIELD) {
      rows.learnChannel(satellite, field - MsmLayout.CHANNEL_BIAS);
    }
  }

  private void add(LegacyLayout layout, @Nullable Satellite satellite, int band, char attribute) {
    if (satellite == null) {
      return;
    }
    Signal signal = Signal.find(satellite.system(), band, attribute);
    if (signal != null && layout.extended()) {
      rows.add(satellite, signal, cell);
    } else if (signal != null) {
      rows.addWithoutValues(satellite, signal);
    }
  }
}
