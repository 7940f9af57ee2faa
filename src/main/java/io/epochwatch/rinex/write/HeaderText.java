package io.epochwatch.rinex.write;

import static io.epochwatch.rinex.line.Columns.left;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.line.Columns;
import io.epochwatch.rinex.line.HeaderLine;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds the text of a RINEX header, line by line, in the formats of RINEX 3.05, table A2. The
 * observation and navigation writers use it for their headers and for the header lines of events.
 */
final class HeaderText {
  /** The lines that {@link #station} writes. */
  static final int STATION_LINES = 4;

  private static final String PHASE_SHIFT = "SYS / PHASE SHIFT";
  private static final String GLONASS_BIASES = "GLONASS COD/PHS/BIS";
  private static final Set<String> VERSION4_LABELS =
      Set.of("DOI", "LICENSE OF USE", "STATION INFORMATION");

  private final StringBuilder text = new StringBuilder();

  HeaderText add(String label, String format, Object... values) {
    String content = String.format(Locale.ROOT, format, values);
    text.append(Columns.headerLine(content, label)).append('\n');
    return this;
  }

  HeaderText program(String program, String runBy, String created) {
    return add("PGM / RUN BY / DATE", "%s%s%s", left(program, 20), left(runBy, 20), created);
  }

  HeaderText observations(ObservationHeader header) {
    ObservationHeader.Origin origin = header.origin();
    add(HeaderLine.VERSION, "%9.2f%11s%-20s%c", 3.05, "", "OBSERVATION DATA", header.system());
    program(origin.program(), origin.runBy(), origin.created());
    marker(header.marker());
    add("OBSERVER / AGENCY", "%s%s", left(origin.observer(), 20), origin.agency());
    station(header.station());
    header.types().forEach(this::types);
    if (header.intervalSeconds() > 0) {
      add("INTERVAL", "%10.3f", header.intervalSeconds());
    }
    time("TIME OF FIRST OBS", header.firstEpoch());
    time("TIME OF LAST OBS", header.lastEpoch());
    carried(header);
    channels(header.glonassChannels());
    return add(HeaderLine.END, "");
  }

  private void marker(ObservationHeader.Marker marker) {
    add("MARKER NAME", "%s", marker.name());
    if (!marker.number().isEmpty()) {
      add("MARKER NUMBER", "%s", marker.number());
    }
    if (!marker.type().isEmpty()) {
      add("MARKER TYPE", "%s", marker.type());
    }
    if (!marker.eccentricityXyz().equals(Vector3.ZERO)) {
      triple("ANTENNA: DELTA X/Y/Z", marker.eccentricityXyz());
    }
  }

  HeaderText station(StationMetadata station) {
    add(
        "REC # / TYPE / VERS",
        "%s%s%s",
        left(station.receiverSerial(), 20),
        left(station.receiverType(), 20),
        station.receiverFirmware());
    add("ANT # / TYPE", "%s%s", left(station.antennaSerial(), 20), left(station.antennaType(), 20));
    Vector3 marker = ObservationHeader.markerPosition(station);
    Enu offset = station.eccentricity();
    triple("APPROX POSITION XYZ", marker == null ? Vector3.ZERO : marker);
    triple("ANTENNA: DELTA H/E/N", new Vector3(offset.up(), offset.east(), offset.north()));
    return this;
  }

  private void triple(String label, Vector3 values) {
    add(label, "%14.4f%14.4f%14.4f", values.x(), values.y(), values.z());
  }

  private void types(GnssSystem system, List<ObservationType> types) {
    List<String> items = new ArrayList<>();
    types.forEach(type -> items.add(" " + type.name()));
    String lead = String.format(Locale.ROOT, "%c  %3d", system.letter(), types.size());
    continued("SYS / # / OBS TYPES", lead, items, 13);
  }

  private void channels(Map<Satellite, Integer> channels) {
    List<String> items = new ArrayList<>();
    channels.forEach((slot, k) -> items.add(String.format(Locale.ROOT, " %s %2d", slot, k)));
    continued("GLONASS SLOT / FRQ #", String.format(Locale.ROOT, "%3d", items.size()), items, 8);
  }

  private void continued(String label, String lead, List<String> items, int perLine) {
    for (int first = 0; first == 0 || first < items.size(); first += perLine) {
      String part = String.join("", items.subList(first, Math.min(items.size(), first + perLine)));
      add(label, "%s%s", first == 0 ? lead : " ".repeat(lead.length()), part);
    }
  }

  private void time(String label, @Nullable GpsTime time) {
    if (time != null) {
      LocalDateTime at = ObservationWriter.reading(time);
      add(
          label,
          "%6d%6d%6d%6d%6d%13.7f     GPS",
          at.getYear(),
          at.getMonthValue(),
          at.getDayOfMonth(),
          at.getHour(),
          at.getMinute(),
          at.getSecond() + at.getNano() / 1e9);
    }
  }

  /**
   * Copies the lines kept from the input's header. The phase shifts and the GLONASS biases are
   * mandatory, so if the input has none they are written blank, which means "unknown".
   */
  private void carried(ObservationHeader header) {
    copy(header.carriedLines());
    List<String> labels = header.carriedLines().stream().map(HeaderText::labelOf).toList();
    if (!labels.contains(PHASE_SHIFT)) {
      header.types().keySet().forEach(system -> add(PHASE_SHIFT, "%c", system.letter()));
    }
    if (!labels.contains(GLONASS_BIASES)) {
      add(GLONASS_BIASES, "");
    }
  }

  /** Copies header lines. Those that exist only in RINEX 4 are written as comments. */
  HeaderText copy(List<String> lines) {
    for (String line : lines) {
      add(VERSION4_LABELS.contains(labelOf(line)) ? "COMMENT" : labelOf(line), "%s", line);
    }
    return this;
  }

  private static String labelOf(String line) {
    return line.substring(HeaderLine.LABEL_COLUMN);
  }

  byte[] bytes() {
    return text.toString().getBytes(US_ASCII);
  }
}
