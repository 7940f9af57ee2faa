package io.epochwatch.rinex.declared;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.header.ObservationType.Kind;
import io.epochwatch.rinex.write.ObservationInventory;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Compares what a RINEX observation file's name and header declare with the data that it really
 * holds: first and last epoch, interval, marker name, observation types and GLONASS channels. Pass
 * it all of the file's records, and {@link #finish} returns a sentence for each difference.
 */
public final class HeaderConsistencyCheck implements Consumer<StationRecord> {
  /**
   * A declared date more than a month from the data is taken for a mistake, and not for missing
   * data.
   */
  private static final double MAX_DATE_ERROR_SECONDS = 31 * 86_400;

  /** Covers a time stated in UTC instead of GPS time, or rounded to the minute. */
  private static final double SLACK_SECONDS = 60;

  private static final double ROUNDING_SECONDS = 1;

  /** A marker name in one of the forms that file names use. */
  private static final Pattern STATION_ID = Pattern.compile("\\w{4}(\\d\\d[A-Za-z]{3})?");

  private final Path file;
  private final ObservationHeader header;
  private final ObservationInventory data = new ObservationInventory();
  private final Set<GpsTime> outliersInHeader = new HashSet<>();
  private final List<String> findings = new ArrayList<>();
  private long outlierEpochs;

  /**
   * The result of the comparison.
   *
   * @param span the declared span, without the parts that the data shows to be mistakes
   * @param findings a sentence for each difference
   */
  public record Outcome(DeclaredSpan span, List<String> findings) {}

  public HeaderConsistencyCheck(Path file, ObservationHeader header) {
    this.file = file;
    this.header = header;
  }

  @Override
  public void accept(StationRecord record) {
    data.accept(record);
  }

  /**
   * Records an epoch that was dropped for its outlying date. The header may have the same wrong
   * date.
   */
  public void addOutlier(GpsTime time) {
    outlierEpochs++;
    if (time.equals(header.firstEpoch()) || time.equals(header.lastEpoch())) {
      outliersInHeader.add(time);
    }
  }

  /**
   * Call once, after the last record.
   *
   * @param channels the GLONASS channels that navigation data gives
   */
  public Outcome finish(Map<Satellite, Integer> channels) {
    FileName name = FileName.of(file);
    GpsTime first = data.first();
    GpsTime last = data.last();
    if (first == null || last == null) {
      return new Outcome(name.span(), List.of());
    }
    DeclaredSpan span = byName(name, first, last).widenedBy(byHeader(first, last));
    compareInterval("its name", name.span().intervalSeconds());
    compareInterval("its header", header.intervalSeconds());
    compareMarker();
    compareTypes();
    compareChannels(channels);
    return new Outcome(span, List.copyOf(findings));
  }

  private DeclaredSpan byName(FileName name, GpsTime first, GpsTime last) {
    DeclaredSpan span = name.span();
    GpsTime from = span.from();
    GpsTime to = span.to();
    if (from == null || to == null) {
      return from == null || Math.abs(first.secondsSince(from)) < MAX_DATE_ERROR_SECONDS
          ? span
          : DeclaredSpan.NONE;
    }
    double slack = SLACK_SECONDS + intervalOrZero();
    if (from.secondsSince(first) <= slack && last.secondsSince(to) <= slack && first.isBefore(to)) {
      return span;
    }
    boolean overlaps = first.isBefore(to) && !last.isBefore(from);
    boolean sameDay = from.nanos() / GpsTime.NANOS_PER_DAY == first.nanos() / GpsTime.NANOS_PER_DAY;
    if (name.isLong() || !sameDay) {
      findings.add(
          "its name stands for "
              + from
              + " to "
              + to
              + ", but its data runs from "
              + first
              + " to "
              + last);
    }
    return overlaps && name.isLong() ? span : DeclaredSpan.NONE;
  }

  private DeclaredSpan byHeader(GpsTime first, GpsTime last) {
    DeclaredSpan span = DeclaredSpan.ofHeader(header);
    boolean keepsFirst = compareEnd("begins", header.firstEpoch(), first);
    boolean keepsLast = compareEnd("ends", header.lastEpoch(), last);
    return DeclaredSpan.of(
        DeclaredSpan.Source.HEADER,
        keepsFirst ? span.from() : null,
        keepsLast ? span.to() : null,
        span.intervalSeconds());
  }

  /**
   * Compares the header's first or last epoch with the data's. Returns whether the header's is
   * plausible.
   */
  private boolean compareEnd(String verb, @Nullable GpsTime stated, GpsTime found) {
    if (stated == null || outliersInHeader.contains(stated)) {
      return false;
    }
    double seconds = Math.abs(stated.secondsSince(found));
    if (seconds > intervalOrZero() + ROUNDING_SECONDS) {
      findings.add("the file " + verb + " at " + found + ", but its header says " + stated);
    }
    // The header may give the true time of an epoch that was dropped for its date. That epoch is
    // already reported, and must not count as missing too.
    boolean explainedByOutliers =
        outlierEpochs > 0
            && seconds <= (double) outlierEpochs * intervalOrZero() + ROUNDING_SECONDS;
    return seconds < MAX_DATE_ERROR_SECONDS && !explainedByOutliers;
  }

  private double intervalOrZero() {
    return Double.isNaN(data.intervalSeconds()) ? 0 : data.intervalSeconds();
  }

  private void compareInterval(String source, double statedSeconds) {
    double seconds = data.intervalSeconds();
    if (DeclaredSpan.isSlower(seconds, statedSeconds)
        || DeclaredSpan.isSlower(statedSeconds, seconds)) {
      findings.add(
          "its epochs are "
              + Text.brief(seconds)
              + " s apart, but "
              + source
              + " gives an interval of "
              + Text.brief(statedSeconds)
              + " s");
    }
  }

  private void compareMarker() {
    String marker = header.marker().name();
    String station = StationName.of(file);
    if (StationName.isConventional(file)
        && STATION_ID.matcher(marker).matches()
        && !marker.regionMatches(true, 0, station, 0, StationName.SHORT_LENGTH)) {
      findings.add("its name is that of " + station + ", but its header's marker is " + marker);
    }
  }

  private void compareTypes() {
    Map<GnssSystem, List<ObservationType>> filled = data.types();
    GnssSystem only = GnssSystem.ofLetter(header.system());
    if (only != null && !Set.of(only).containsAll(filled.keySet())) {
      findings.add(
          "its first line says " + only.displayName() + " only, but it holds other systems");
    }
    List<String> empty = header.version() < 3 ? emptyInAllSystems(filled) : emptyBySystem(filled);
    if (!empty.isEmpty()) {
      findings.add("its header declares what has no value in it: " + String.join("; ", empty));
    }
  }

  /** The types that no system has a value for. RINEX 2 has one list of types for all systems. */
  private List<String> emptyInAllSystems(Map<GnssSystem, List<ObservationType>> filled) {
    Set<String> names = new LinkedHashSet<>();
    header.types().values().forEach(types -> names.addAll(codeAndPhaseNames(types, type -> true)));
    for (List<ObservationType> types : header.types().values()) {
      names.removeAll(codeAndPhaseNames(types, type -> isFilled(type, filled)));
    }
    return names.isEmpty() ? List.of() : List.of(String.join(" ", names));
  }

  private List<String> emptyBySystem(Map<GnssSystem, List<ObservationType>> filled) {
    List<String> empty = new ArrayList<>();
    header
        .types()
        .forEach(
            (system, types) -> {
              List<String> names = codeAndPhaseNames(types, type -> !isFilled(type, filled));
              if (!filled.containsKey(system)) {
                empty.add(system.displayName());
              } else if (!names.isEmpty()) {
                empty.add(system.displayName() + " " + String.join(" ", names));
              }
            });
    return empty;
  }

  /** The names of the codes and phases that pass a test. */
  private static List<String> codeAndPhaseNames(
      List<ObservationType> types, Predicate<ObservationType> test) {
    List<String> names = new ArrayList<>();
    for (ObservationType type : types) {
      boolean codeAndPhaseNames = type.kind() == Kind.CODE || type.kind() == Kind.PHASE;
      if (codeAndPhaseNames && type.signal() != null && test.test(type)) {
        names.add(type.name());
      }
    }
    return names;
  }

  private static boolean isFilled(
      ObservationType type, Map<GnssSystem, List<ObservationType>> filled) {
    Signal signal = type.signal();
    return signal != null
        && filled
            .getOrDefault(signal.system(), List.of())
            .contains(ObservationType.of(type.kind(), signal));
  }

  private void compareChannels(Map<Satellite, Integer> broadcast) {
    List<String> differing = new ArrayList<>();
    header
        .glonassChannels()
        .forEach(
            (satellite, channel) -> {
              if (!broadcast.getOrDefault(satellite, channel).equals(channel)) {
                differing.add(satellite.toString());
              }
            });
    if (!differing.isEmpty()) {
      findings.add(
          "its header and the navigation data give different frequency channels for "
              + String.join(", ", differing)
              + "; the header's are used");
    }
  }
}
