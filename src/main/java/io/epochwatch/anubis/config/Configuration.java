package io.epochwatch.anubis.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.filter.ObservationFilter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The validated settings of one run of the {@code anubis} command: inputs, outputs, filters and
 * report options. They come from the XML file, the command line's overrides and Anubis's defaults.
 * A setting that is accepted but has no effect gives one of the {@link #warnings()}.
 */
public final class Configuration {
  /**
   * The {@code <outputs>} element.
   *
   * @param navigation the merged navigation files
   * @param lacking the elements that name an output which is not written, such as {@code <json>}
   * @param log null if not named
   * @param append whether the log is continued
   * @param verbose whether the log also names each file that is read
   */
  public record Outputs(
      @Nullable OutputName xtr,
      @Nullable OutputName xml,
      List<OutputName> navigation,
      List<String> lacking,
      @Nullable OutputName log,
      boolean append,
      boolean verbose) {
    /** Whether anything but the log is written. */
    public boolean writesAny() {
      return xtr != null || xml != null || !navigation.isEmpty();
    }
  }

  /** Anubis's template lists this among the systems. It selects nothing. */
  private static final String NO_SYSTEM = "GNS";

  private final Element config;
  private final List<String> warnings;
  private final Map<Path, String> places = new HashMap<>();
  private final List<Path> observations;
  private final List<Path> navigation;
  private final Outputs outputs;
  private final ReportRequest request;
  private final Set<GnssSystem> systems;
  private final Sites sites;
  private final Map<GnssSystem, SystemFilter> filters = new EnumMap<>(GnssSystem.class);

  /**
   * @param now fills the date fields of output names
   * @throws BadInputException for malformed XML or an impossible value
   */
  public Configuration(Arguments arguments, InputStream standardInput, Instant now)
      throws IOException {
    config = arguments.document(standardInput);
    warnings = new ArrayList<>(arguments.warnings());
    Element gen = config.child("gen");
    Element inputs = config.child("inputs");
    observations = paths(inputs.child("rinexo").text());
    navigation = paths(inputs.child("rinexn").text());
    navigation.addAll(paths(inputs.child("sp3").text()));
    outputs = outputs(config.child("outputs"), now);
    Setting checkNavigation = inputs.attribute("chk_nav", "true");
    if (!checkNavigation.isTrue()) {
      warnings.add(checkNavigation.place() + ": chk_nav has no effect; orbits are always checked");
    }
    QcSettings qc =
        QcSettings.read(
            config.child("qc"),
            arguments.has(Arguments.Flag.KPI),
            inputs.attribute("chk_health", "true").isTrue(),
            warnings);
    request = request(gen, qc, outputs.xml() != null, arguments.has(Arguments.Flag.EPOCH_BLOCK));
    systems = systems(gen.child("sys").text());
    sites = new Sites(config);
    for (GnssSystem system : GnssSystem.ALL) {
      String name = system.abbreviation().toLowerCase(Locale.ROOT);
      if (!config.all(name).isEmpty()) {
        filters.put(system, SystemFilter.read(system, config.child(name), warnings));
      }
    }
    config.warnOfUnread(warnings);
  }

  /** The 2.x name of an element that 3.x abbreviates. */
  static String usualName(String name, int depth) {
    return depth != 1
        ? name
        : name.equals("inp") ? "inputs" : name.equals("out") ? "outputs" : name;
  }

  private List<Path> paths(Setting list) {
    List<Path> paths = new ArrayList<>();
    String whole = list.unquoted();
    // A list is split at blanks, unless all of it names one file.
    boolean single = whole.contains(" ") && Files.exists(list.path(whole));
    for (String word : single ? List.of(whole) : list.words()) {
      Path path = list.path(word);
      paths.add(path);
      places.put(path, list.place());
    }
    return paths;
  }

  private static Outputs outputs(Element element, Instant now) {
    OutputName xtr = OutputName.read(element.child("xtr"), now);
    OutputName xml = OutputName.read(element.child("xml"), now);
    OutputName log = OutputName.read(element.child("log"), now);
    List<OutputName> navigation = new ArrayList<>();
    for (String name : List.of("rinexn", "rinexn3")) {
      OutputName merged = OutputName.read(element.child(name), now);
      if (merged != null) {
        navigation.add(merged);
      }
    }
    return new Outputs(
        xtr,
        xml,
        navigation,
        element.takeUnreadChildren(),
        log,
        element.attribute("append", "false").isTrue(),
        element.attribute("verb", "0").integer(-9, 99) > 0);
  }

  private static ReportRequest request(
      Element gen, QcSettings qc, boolean xml, boolean epochBlock) {
    // Anubis prints the years 1980 and 2079 for "no limit". As input, those times also mean no
    // limit.
    ReportRequest unlimited = ReportRequest.of(qc, xml);
    GpsTime begin = gen.child("beg").text().time();
    GpsTime end = gen.child("end").text().time();
    if (begin != null && end != null && end.isBefore(begin)) {
      throw gen.child("end").text().wants("a time after <beg>");
    }
    Element interval = gen.child("int");
    if (interval.text().isEmpty()) {
      interval.setText("30", interval.text().place());
    }
    double seconds = interval.text().number(0, 86_400);
    if (seconds > 0 && seconds < 0.001) {
      throw interval.text().wants("at least 0.001 seconds, or 0 for all epochs");
    }
    return new ReportRequest(
        qc,
        begin != null && begin.isAfter(unlimited.shownBegin()) ? begin : null,
        end != null && end.isBefore(unlimited.shownEnd()) ? end : null,
        seconds,
        xml,
        epochBlock);
  }

  private Set<GnssSystem> systems(Setting list) {
    List<String> unknown = new ArrayList<>();
    Set<GnssSystem> kept = EnumSet.noneOf(GnssSystem.class);
    Set<GnssSystem> dropped = EnumSet.noneOf(GnssSystem.class);
    for (String word : list.words()) {
      boolean minus = word.startsWith("-");
      String name = word.substring(minus ? 1 : 0);
      GnssSystem system = GnssSystem.named(name);
      if (system != null) {
        (minus ? dropped : kept).add(system);
      } else if (!name.equalsIgnoreCase(NO_SYSTEM)) {
        unknown.add(word);
      }
    }
    for (String word : unknown) {
      BadInputException fault = list.withValue(word).wants("names of GPS GLO GAL BDS QZS SBS IRN");
      if (kept.isEmpty() && !word.startsWith("-")) {
        throw fault; // The list selects nothing, so there is no report to save.
      }
      warnings.add(fault.getMessage() + "; it selects nothing");
    }
    if (kept.isEmpty()) {
      kept.addAll(GnssSystem.ALL);
    }
    kept.removeAll(dropped);
    return kept;
  }

  public List<Path> observations() {
    return observations;
  }

  public List<Path> navigation() {
    return navigation;
  }

  /** The problem's message, preceded by the place where the configuration names that input file. */
  public String placed(FileProblem problem) {
    String place = places.get(problem.file());
    return place == null ? problem.toString() : place + ": " + problem;
  }

  public Outputs outputs() {
    return outputs;
  }

  public ReportRequest request() {
    return request;
  }

  /** The span, systems and interval of {@code <gen>}. */
  public ObservationFilter filter() {
    GpsTime end = request.end();
    return new ObservationFilter(
        request.begin(),
        end == null ? null : new GpsTime(end.nanos() + 1),
        systems,
        request.intervalSeconds());
  }

  public Sites sites() {
    return sites;
  }

  /** The filters of the systems that have an element of their own, such as {@code <gps>}. */
  public Map<GnssSystem, SystemFilter> systemFilters() {
    return filters;
  }

  /** Names each setting that is accepted but not acted on. */
  public List<String> warnings() {
    return warnings;
  }

  /** The configuration with the overrides and defaults filled in. */
  public String toXml() {
    XmlText xml = new XmlText();
    config.write(xml);
    return xml.toString();
  }
}
