package io.epochwatch.ingest;

import io.epochwatch.config.FileFingerprint;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.orbit.EphemerisStore;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Supplies streams with the ephemerides from one entry of the station option {@code nav}: a file, a
 * folder or an HTTP address. All stations that name the entry share one feed.
 *
 * <p>Stations call it from their event loops, and it answers from memory. A call also starts a
 * background load if the day is new or a refresh is due, so a slow disk or server delays no
 * station, and nothing is fetched once no station asks. It is thread-safe.
 */
final class NavigationFeed {
  private static final Logger LOG = LoggerFactory.getLogger(NavigationFeed.class);

  /** Ephemerides are selected once in each such period, for its start and for two periods later. */
  private static final long PERIOD_NANOS = 60 * GpsTime.NANOS_PER_SECOND;

  /** Recordings of different days may share a feed. Beyond this, the least used day is dropped. */
  private static final int MAX_DAYS = 8;

  /** Where a feed's files come from. Its methods may block. */
  interface Origin {
    /** The files that may cover a day, as far as they are on this machine. */
    List<Path> files(LocalDate day) throws IOException;

    /** Fetches what is needed from this time on. Returns what went wrong, or null. */
    @Nullable String fetch(GpsTime from) throws InterruptedException;
  }

  /** The ephemerides for one day. */
  private static final class Day {
    final LocalDate date;
    EphemerisStore store = new EphemerisStore();
    List<Ephemeris> selected = List.of();
    long selectedPeriod = Long.MIN_VALUE;

    /** The files that the store was read from, with their sizes and times. */
    List<Object> fingerprint = List.of();

    @Nullable String readFailure;
    @Nullable String failure;
    boolean loading;
    boolean triedOnce;
    long dueNanos = System.nanoTime();

    Day(LocalDate date) {
      this.date = date;
    }
  }

  private final Origin origin;
  private final Duration refresh;
  private final LeapSeconds leapSeconds;
  private final Executor background;
  private final Counter failures;
  private final Map<LocalDate, Day> days = new LinkedHashMap<>(MAX_DAYS, 1, true);

  NavigationFeed(
      Origin origin,
      Duration refresh,
      LeapSeconds leapSeconds,
      Executor background,
      Counter failures) {
    this.origin = origin;
    this.refresh = refresh;
    this.leapSeconds = leapSeconds;
    this.background = background;
    this.failures = failures;
  }

  /** The best ephemerides, healthy or not, for this time and for the next minute or two. */
  synchronized List<Ephemeris> current(GpsTime time) {
    Day day = day(time);
    long period = Math.floorDiv(time.nanos(), PERIOD_NANOS);
    if (period != day.selectedPeriod) {
      Set<Ephemeris> selected = new LinkedHashSet<>();
      for (long each : new long[] {period, period + 2}) {
        for (Satellite satellite : day.store.satellites()) {
          Ephemeris nearest = day.store.nearest(satellite, new GpsTime(each * PERIOD_NANOS));
          if (nearest != null) {
            selected.add(nearest);
          }
        }
      }
      day.selected = List.copyOf(selected);
      day.selectedPeriod = period;
    }
    return day.selected;
  }

  /** Whether the first attempt to load this time's day is still running. */
  synchronized boolean isLoading(GpsTime time) {
    return !day(time).triedOnce;
  }

  /** Says why there are no ephemerides for this time; null if there are some, or may soon be. */
  synchronized @Nullable String whyEmpty(GpsTime time) {
    Day day = day(time);
    return !day.triedOnce || !current(time).isEmpty()
        ? null
        : Objects.requireNonNullElse(day.failure, origin + " has no ephemerides for this time");
  }

  private Day day(GpsTime time) {
    LocalDate date = time.toDateTime().toLocalDate();
    Day day = days.get(date);
    if (day == null) {
      day = new Day(date);
      days.put(date, day);
      if (days.size() > MAX_DAYS) {
        days.remove(days.keySet().iterator().next());
      }
      // A live feed has moved on from the days that nobody has asked for in an hour.
      days.values().removeIf(old -> System.nanoTime() - old.dueNanos > TimeUnit.HOURS.toNanos(1));
    }
    if (!day.loading && System.nanoTime() - day.dueNanos >= 0) {
      day.loading = true;
      Day due = day;
      background.execute(() -> load(due, time));
    }
    return day;
  }

  private void load(Day day, GpsTime from) {
    String failure = null;
    try {
      // The cache serves while the server is asked.
      readIfChanged(day);
      failure = origin.fetch(from);
      readIfChanged(day);
      failure = failure == null ? day.readFailure : failure;
    } catch (InterruptedException stopping) {
      return;
    } catch (IOException e) {
      failure = ExplainedException.describe(e);
    } catch (ExplainedException | UncheckedIOException e) {
      failure = e.getMessage();
    } catch (RuntimeException e) {
      LOG.error("nav: reading {} failed", origin, e);
      failure = "reading " + origin + " failed; the log has the cause";
    }
    loaded(day, failure);
  }

  private synchronized void loaded(Day day, @Nullable String failure) {
    if (failure != null) {
      failures.increment();
    }
    if (failure != null && !failure.equals(day.failure)) {
      LOG.warn("nav: {}", failure);
    } else if (failure == null && day.failure != null) {
      LOG.info("nav: {} works again", origin);
    }
    day.failure = failure;
    day.loading = false;
    day.triedOnce = true;
    day.dueNanos = System.nanoTime() + refresh.toNanos();
  }

  private void readIfChanged(Day day) throws IOException {
    List<Path> files = origin.files(day.date);
    List<Object> fingerprint = files.stream().<Object>map(FileFingerprint::of).toList();
    if (fingerprint.equals(day.fingerprint)) {
      return;
    }
    ReadOptions options = new ReadOptions(day.date, leapSeconds, ObservationFilter.NONE);
    InputSet inputs = InputSet.scan(List.of(), files, options);
    Navigation navigation = inputs.navigationOf(day.date);
    EphemerisStore store = EphemerisStore.unlimited();
    navigation.records().forEach(store::add);
    day.fingerprint = fingerprint;
    day.readFailure =
        Stream.concat(inputs.problems().stream(), navigation.damage().stream())
            .map(FileProblem::toString)
            .findFirst()
            .orElse(null);
    // A file that is being rewritten may be empty for a moment.
    if (!navigation.records().isEmpty()) {
      synchronized (this) {
        day.store = store;
        day.selectedPeriod = Long.MIN_VALUE;
      }
    }
  }
}
