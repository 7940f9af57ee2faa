package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.config.SiteDescription;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Decimals;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the "Header information" section of Anubis's xtr report. It prints the values of the RINEX
 * header beside those from the user's configuration.
 */
final class HeaderSection {
  private static final int THIRD = 25;
  private static final int HALF = 48;
  private static final String UNKNOWN_TIME = "xxxx-xx-xx xx:xx:xx";
  private static final String HALVES =
      " _RINEX_HEADER___________________________________"
          + "  _USER_REQUEST___________________________________";
  private static final String MONTHS = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";

  private HeaderSection() {}

  static void write(RowWriter rows, StationFigures figures, DataSource source) {
    ObservationHeader header = source.header(figures);
    ObservationHeader.Origin origin = header.origin();
    rows.legend("RNXHDR").add(" " + "_RINEX_HEADER___________ ".repeat(3)).end();
    thirds(
        rows.whole("RNXVER"),
        Double.isNaN(header.version()) ? "" : Decimals.fixed(header.version(), 2),
        String.valueOf(header.system()),
        created(origin.created()));
    thirds(rows.whole("RNXPGM"), origin.program(), origin.runBy());
    thirds(rows.whole("RNXAGE"), origin.observer(), origin.agency());
    rows.end();
    equipment(rows, header, figures, source);
    rows.end();
    coordinates(rows, header, source.description());
  }

  private static void equipment(
      RowWriter rows, ObservationHeader header, StationFigures figures, DataSource source) {
    ReportRequest request = figures.request();
    StationMetadata station = header.station();
    SiteDescription user = source.description();
    double interval = Double.isNaN(header.intervalSeconds()) ? 0 : header.intervalSeconds();
    rows.legend("RNXHDR").add(HALVES).end();
    rows.whole("BEGEND").add(" ");
    rows.left(time(header.firstEpoch()), 24).left(time(header.lastEpoch()), 24).add("  ");
    rows.left(time(request.shownBegin()), 24).left(time(request.shownEnd()), 24).end();
    rows.whole("INTHDR").add(" ").left(Decimals.fixed(interval, 3), HALF + 2);
    rows.left(Decimals.fixed(figures.intervalSeconds(), 3), HALF).end();
    rows.whole("MARKER")
        .add(" ")
        .uncut(marker(header, source.site()) + " " + header.marker().number(), HALF);
    rows.add("  ").left(user.marker(), HALF).end();
    rows.whole("RECEIV").add(" ").left(station.receiverType(), 20);
    rows.left(station.receiverFirmware(), 20).left(station.receiverSerial(), 8);
    rows.add("  ").left(user.receiver(), HALF).end();
    rows.whole("ANTENN").add(" ").left(station.antennaType(), 20);
    rows.left(station.antennaSerial(), 20).left("", 10).left(user.antenna(), HALF).end();
  }

  /**
   * The marker name to print. If it starts like the site's name but differs from it, it is printed
   * as Anubis does: in capitals, and cut to four characters unless it is a nine-character name.
   */
  private static String marker(ObservationHeader header, String site) {
    String name = header.marker().name().isEmpty() ? site : header.marker().name();
    if (name.equals(site) || !name.regionMatches(true, 0, site, 0, StationName.SHORT_LENGTH)) {
      return name;
    }
    String capitals = name.toUpperCase(Locale.ROOT);
    return capitals.matches(".{4}[0-9]{2}[A-Z]{3}")
        ? capitals
        : capitals.substring(0, StationName.SHORT_LENGTH);
  }

  private static void coordinates(RowWriter rows, ObservationHeader header, SiteDescription user) {
    Vector3 position = Objects.requireNonNullElse(header.marker().position(), Vector3.ZERO);
    rows.legend("RNXHDR").add(HALVES).end();
    halves(rows.whole("XYZAPR"), position, user.position());
    halves(
        rows.whole("XYZECC"),
        earthFixed(position, header.eccentricity(), header.marker().eccentricityXyz()),
        earthFixed(user.position(), user.eccentricity(), user.eccentricityXyz()));
    halves(rows.whole("ENUECC"), header.eccentricity().asVector(), user.eccentricity().asVector());
  }

  private static Vector3 earthFixed(Vector3 position, Enu local, Vector3 given) {
    return given.length() > 0 || position.length() == 0
        ? given
        : new LocalFrame(position).toEcef(local);
  }

  private static void halves(RowWriter rows, Vector3 header, Vector3 user) {
    rows.add(" ").vector(header, 16, 4).add("  ").vector(user, 16, 4).end();
  }

  private static void thirds(RowWriter rows, String... values) {
    rows.add(" ");
    for (String value : values) {
      rows.uncut(value.isEmpty() ? "-" : value, THIRD - 1).add(" ");
    }
    rows.end();
  }

  private static String time(@Nullable GpsTime time) {
    return time == null ? UNKNOWN_TIME : TimeFormat.time(time.nanos());
  }

  /**
   * Reformats the header's creation date, or returns it unchanged if it cannot be parsed. RINEX 3
   * writes 20220706 130812 UTC, and older files have forms such as 14-FEB-15 03:00.
   */
  static String created(String spelled) {
    StringBuilder digits = new StringBuilder();
    String capitals = spelled.toUpperCase(Locale.ROOT);
    for (int i = 0; i < capitals.length(); i++) {
      if (capitals.charAt(i) >= '0' && capitals.charAt(i) <= '9') {
        digits.append(capitals.charAt(i));
      }
    }
    for (int month = 1; month <= 12 && digits.length() >= 4; month++) {
      if (capitals.indexOf("-" + MONTHS.substring(3 * month - 3, 3 * month) + "-") == 2) {
        String year = (digits.charAt(2) < '8' ? "20" : "19") + digits.substring(2, 4);
        String day = digits.substring(0, 2);
        digits.replace(0, 4, TimeFormat.two(new StringBuilder(year), month).append(day).toString());
      }
    }
    if (digits.length() < 8 || digits.length() % 2 != 0) {
      return spelled;
    }
    digits.append("000000");
    try {
      int[] parts = new int[6];
      for (int part = 0; part < parts.length; part++) {
        parts[part] = Integer.parseInt(digits, part == 0 ? 0 : 2 + 2 * part, 4 + 2 * part, 10);
      }
      return parts[0] < 1980 || parts[0] > 2200
          ? spelled
          : TimeFormat.time(
              LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]));
    } catch (DateTimeException e) {
      return spelled;
    }
  }
}
