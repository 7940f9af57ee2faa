package io.epochwatch.anubis;

import io.epochwatch.anubis.config.Configuration;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.FigureCollector;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.anubis.xtr.TimeFormat;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.filter.Decimator;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.qc.StationEngine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks one site's files for the {@code anubis} command. It applies the configuration's time,
 * system and signal filters, runs the {@link StationEngine} over what remains, and returns the
 * {@link AnubisReport}. It also collects warnings about data that the filters removed.
 */
public final class SiteCheck {
  private final Configuration config;
  private final StationFiles files;
  private final InputSet navigation;
  private final ObservationFilter filter;
  private final StationEngine engine;
  private final FigureCollector collector;
  private final SignalSelection selection;

  /**
   * Finds the first and last epoch that the report prints. Anubis takes them after thinning to
   * {@code <int>}, but before {@code <beg>} and {@code <end>} apply.
   */
  private final Decimator interval;

  private final Set<GnssSystem> systemsInFiles = EnumSet.noneOf(GnssSystem.class);
  private final List<String> warnings = new ArrayList<>();
  private final List<FileProblem> damage = new ArrayList<>();
  private @Nullable Consumer<StationRecord> prepared;
  private long firstNanos = Long.MAX_VALUE;
  private long lastNanos = Long.MIN_VALUE;
  private long firstOnIntervalNanos = Long.MAX_VALUE;
  private long lastOnIntervalNanos = Long.MIN_VALUE;
  private long epochsBeforeBegin;
  private long epochsAfterEnd;
  private long epochsInSpan;
  private long keptEpochs;
  private long otherSystems;

  /**
   * @param files read without a filter, since the report names their first and last epoch
   * @param navigation the navigation files, scanned with the configuration's filter
   */
  public SiteCheck(Configuration config, StationFiles files, InputSet navigation) {
    this.config = config;
    this.files = files;
    this.navigation = navigation;
    filter = config.filter();
    interval =
        new Decimator(
            new ObservationFilter(
                null, null, ObservationFilter.NONE.systems(), filter.intervalSeconds()),
            this::onInterval);
    TypeNames names = new TypeNames(files.headers());
    engine =
        new StationEngine(
            files.name(), FigureCollector.engineOptions(config.request()), event -> {});
    collector = new FigureCollector(config.request(), names, engine);
    selection = new SignalSelection(config.systemFilters(), names, this::selected);
  }

  /**
   * Reads the files.
   *
   * @throws BadInputException if there is nothing to report
   */
  public AnubisReport run() {
    ReadResult result = files.readAhead(this::read, fraction -> {});
    engine.finish();
    warnings.addAll(result.warnings());
    damage.addAll(result.damage());
    if (keptEpochs == 0) {
      throw new BadInputException(files.files().get(0).path() + ": " + whyEmpty());
    }
    List<Ephemeris> messages =
        navigation.navigation().recordsOf(filter.systems()).stream()
            .filter(selection::keeps)
            .toList();
    String site = files.name();
    warnOfEmptiedSystems();
    StationFigures figures = collector.finish(site, messages);
    DataSource source =
        new DataSource(
            site,
            files.files(),
            Math.min(firstOnIntervalNanos, figures.timing().firstNanos()),
            Math.max(lastOnIntervalNanos, figures.timing().lastNanos()),
            new ReadResult.Excluded(
                0, epochsBeforeBegin, epochsAfterEnd, epochsInSpan - keptEpochs, otherSystems),
            config.sites().description(site, new GpsTime(figures.timing().firstNanos())));
    AnubisReport report = new AnubisReport(figures, source);
    if (keptEpochs < epochsInSpan) {
      warnings.add(
          site
              + ": <int> leaves out "
              + (epochsInSpan - keptEpochs)
              + " of "
              + epochsInSpan
              + " epochs; 0 keeps all");
    }
    String marker = source.header(figures).marker().name();
    if (!marker.isEmpty() && !marker.regionMatches(true, 0, site, 0, Math.min(4, site.length()))) {
      warnings.add(site + ": the site is named after its file, but its marker is " + marker);
    }
    warnings.addAll(report.warnings());
    if (!config.navigation().isEmpty()) {
      warnOfMissingOrbits(figures);
    }
    return report;
  }

  /**
   * Warns of each system that a filter other than {@code <sys>} removed entirely, which is rarely
   * intended.
   */
  private void warnOfEmptiedSystems() {
    for (GnssSystem system : systemsInFiles) {
      if (filter.systems().contains(system) && !collector.hasObserved(system)) {
        String name = system.abbreviation();
        warnings.add(
            files.name()
                + ": "
                + (selection.hasReceived(system)
                    ? "the lists of <" + name.toLowerCase(Locale.ROOT) + ">"
                    : "<beg>, <end> and <int>")
                + " leave no observation of "
                + name);
      }
    }
    if (Collections.disjoint(systemsInFiles, filter.systems())) {
      warnings.add(
          files.name()
              + ": <sys> leaves none of its systems, which are "
              + systemsInFiles.stream()
                  .map(GnssSystem::abbreviation)
                  .collect(Collectors.joining(" ")));
    }
  }

  private void warnOfMissingOrbits(StationFigures figures) {
    StringBuilder names = new StringBuilder();
    for (SystemFigures system : figures.systems()) {
      if (system.system() != GnssSystem.SBAS && !system.hasElevations()) {
        names.append(' ').append(system.system().abbreviation());
      }
    }
    if (!names.isEmpty()) {
      warnings.add(
          files.name()
              + ": no elevations or expected counts for"
              + names
              + (figures.hasPosition()
                  ? "; <rinexn> gives no orbits for the period, nor does <sp3>"
                  : "; neither the header nor the orbits give the station's position"));
    }
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Where files could not be read to their end. */
  public List<FileProblem> damage() {
    return damage;
  }

  private String whyEmpty() {
    if (firstNanos > lastNanos) {
      return damage.isEmpty() ? "holds no observations" : "no observations could be read";
    }
    return (epochsInSpan == 0 ? "<beg> and <end> leave" : "<int> leaves")
        + " none of its epochs, which run from "
        + TimeFormat.time(firstNanos)
        + " to "
        + TimeFormat.time(lastNanos);
  }

  private void read(StationRecord record) {
    if (prepared == null) {
      // The navigation files are loaded at the first record, so that the reader thread parses
      // observations meanwhile.
      prepared = navigation.prepare(selection);
    }
    if (record instanceof Epoch epoch) {
      count(epoch);
    }
    prepared.accept(record);
  }

  private void onInterval(StationRecord record) {
    if (record instanceof Epoch epoch) {
      firstOnIntervalNanos = Math.min(firstOnIntervalNanos, epoch.time().nanos());
      lastOnIntervalNanos = Math.max(lastOnIntervalNanos, epoch.time().nanos());
    }
  }

  private void count(Epoch epoch) {
    interval.accept(epoch);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systemsInFiles.add(epoch.satellite(slot).system());
    }
    firstNanos = Math.min(firstNanos, epoch.time().nanos());
    lastNanos = Math.max(lastNanos, epoch.time().nanos());
    if (filter.from() != null && epoch.time().isBefore(filter.from())) {
      epochsBeforeBegin++;
    } else if (filter.to() != null && !epoch.time().isBefore(filter.to())) {
      epochsAfterEnd++;
    } else {
      epochsInSpan++;
      if (filter.systems().size() < GnssSystem.ALL.size()) {
        for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
          otherSystems += filter.systems().contains(epoch.satellite(slot).system()) ? 0 : 1;
        }
      }
    }
  }

  private void selected(StationRecord record) {
    keptEpochs += record instanceof Epoch ? 1 : 0;
    collector.given(record);
    engine.accept(record);
  }
}
