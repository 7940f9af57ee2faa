package io.epochwatch.rinex.write;

import static io.epochwatch.rinex.NavigationRecord.FIELDS_PER_LINE;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.product.Product;
import io.epochwatch.rinex.NavigationRecord;
import io.epochwatch.rinex.line.Columns;
import io.epochwatch.rinex.line.HeaderLine;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * Writes ephemerides as a mixed RINEX 3.04 navigation file, for {@code convert --nav-output}. An
 * {@link Ephemeris} does not keep its time of transmission, so its reference time is written in
 * that field.
 */
public final class NavigationWriter {
  /** Galileo's data sources: E1-B with the E5b/E1 clock, and E5a-I with the E5a/E1 clock. */
  private static final int INAV_SOURCES = 1 | 1 << 9;

  private static final int FNAV_SOURCES = NavigationRecord.FNAV_SOURCE | 1 << 8;

  /**
   * An ephemeris does not keep the SBAS user range accuracy (URA), so one of two values is written:
   * this one for "do not use", and otherwise the worst usable one.
   */
  private static final double SBAS_UNUSABLE_URA = 32_767;

  private static final double SBAS_URA = 4096;
  private static final int SBAS_DO_NOT_USE = 1 << 5;

  private NavigationWriter() {}

  /** Writes each distinct ephemeris once, in order of satellite and time. */
  public static void write(
      OutputStream out, Collection<Ephemeris> ephemerides, LeapSeconds leap, Instant now)
      throws IOException {
    out.write(
        new HeaderText()
            .add(HeaderLine.VERSION, "%9.2f%11s%-20s%s", 3.04, "", "N: GNSS NAV DATA", "M: MIXED")
            .program(Product.NAME_AND_VERSION, "", Columns.created(now))
            .add(HeaderLine.END, "")
            .bytes());
    List<Ephemeris> sorted =
        ephemerides.stream()
            .distinct()
            .sorted(
                Comparator.comparing(Ephemeris::satellite).thenComparing(Ephemeris::referenceTime))
            .toList();
    for (Ephemeris ephemeris : sorted) {
      String text =
          ephemeris instanceof KeplerEphemeris kepler
              ? kepler(kepler)
              : stateVector((StateVectorEphemeris) ephemeris, leap);
      out.write(text.getBytes(US_ASCII));
    }
  }

  private static String kepler(KeplerEphemeris e) {
    GnssSystem system = e.satellite().system();
    boolean beidou = system == GnssSystem.BEIDOU;
    boolean galileo = system == GnssSystem.GALILEO;
    int lagSeconds = beidou ? GpsTime.BEIDOU_OFFSET_SECONDS : 0;
    GpsTime toe = e.referenceTime().plusSeconds(-lagSeconds);
    KeplerEphemeris.Clock clock = e.clock();
    KeplerEphemeris.Elements orbit = e.elements();
    KeplerEphemeris.Harmonics harmonics = e.harmonics();
    int sources = e.message() == KeplerEphemeris.Message.FNAV ? FNAV_SOURCES : INAV_SOURCES;
    int week = toe.week() - (beidou ? GpsTime.BEIDOU_WEEK_ZERO : 0);
    int clockIssue = system == GnssSystem.NAVIC ? 0 : clock.issue();
    double lastDelay = galileo || beidou ? clock.secondGroupDelay() : clockIssue;
    double[][] rows = {
      {clock.bias(), clock.drift(), clock.driftRate()},
      {e.issue(), harmonics.crs(), orbit.meanMotionCorrection(), orbit.meanAnomaly()},
      {harmonics.cuc(), orbit.eccentricity(), harmonics.cus(), orbit.sqrtSemiMajorAxis()},
      {toe.secondOfWeek(), harmonics.cic(), orbit.ascendingNode(), harmonics.cis()},
      {orbit.inclination(), harmonics.crc(), orbit.argumentOfPerigee(), orbit.ascendingNodeRate()},
      {orbit.inclinationRate(), galileo ? sources : 0, week, 0},
      {e.accuracyMeters(), e.health(), clock.groupDelay(), lastDelay},
      {toe.secondOfWeek(), beidou ? clock.issue() : 0}
    };
    return record(e, clock.referenceTime().plusSeconds(-lagSeconds).toDateTime(), rows);
  }

  private static String stateVector(StateVectorEphemeris e, LeapSeconds leap) {
    boolean glonass = e.satellite().system() == GnssSystem.GLONASS;
    LocalDateTime reading =
        glonass
            ? LocalDateTime.ofInstant(leap.toUtc(e.referenceTime()), ZoneOffset.UTC)
            : e.referenceTime().toDateTime();
    Vector3 position = e.position().times(1e-3);
    Vector3 velocity = e.velocity().times(1e-3);
    Vector3 acceleration = e.acceleration().times(1e-3);
    double uraMeters = (e.health() & SBAS_DO_NOT_USE) == 0 ? SBAS_URA : SBAS_UNUSABLE_URA;
    double channel = e.channel() == Signal.NO_CHANNEL ? Double.NaN : e.channel();
    double[][] rows = {
      {e.clockBias(), e.clockDrift(), GpsTime.of(reading).secondOfWeek()},
      {position.x(), velocity.x(), acceleration.x(), e.health()},
      {position.y(), velocity.y(), acceleration.y(), glonass ? channel : uraMeters},
      {position.z(), velocity.z(), acceleration.z(), glonass ? 0 : e.issue()}
    };
    return record(e, reading, rows);
  }

  private static String record(Ephemeris e, LocalDateTime at, double[][] rows) {
    StringBuilder text = new StringBuilder().append(e.satellite()).append(' ').append(at.getYear());
    int[] parts = {
      at.getMonthValue(), at.getDayOfMonth(), at.getHour(), at.getMinute(), at.getSecond()
    };
    for (int part : parts) {
      text.append(part < 10 ? " 0" : " ").append(part);
    }
    for (int row = 0; row < rows.length; row++) {
      text.append(row == 0 ? "" : " ".repeat(FIELDS_PER_LINE));
      for (double value : rows[row]) {
        appendNumber(text, value);
      }
      text.append('\n');
    }
    return text.toString();
  }

  /**
   * Appends a number in the format D19.12, or blanks if it is unknown. It is formatted by hand,
   * because {@code String.format} would take seconds for a day's records.
   */
  private static void appendNumber(StringBuilder text, double value) {
    double size = Math.abs(value);
    if (!(size < 1e99)) {
      text.append(" ".repeat(NavigationRecord.FIELD_WIDTH));
      return;
    }
    if (size < 1e-99) {
      text.append(" 0.000000000000E+00");
      return;
    }
    int exponent = (int) Math.floor(Math.log10(size));
    String digits = Long.toString(Math.round(size * Math.pow(10, 12 - exponent)));
    // Rounding may carry into a 14th digit, and the logarithm may be one too high.
    exponent += digits.length() - 13;
    text.append(value < 0 ? '-' : ' ').append(digits.charAt(0)).append('.');
    text.append(digits + "0", 1, 13).append(exponent < 0 ? "E-" : "E+");
    text.append(Math.abs(exponent) < 10 ? "0" : "").append(Math.abs(exponent));
  }
}
