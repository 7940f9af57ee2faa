package io.epochwatch.input.navigation;

import io.epochwatch.download.DatedAddress;
import io.epochwatch.download.NavigationSources;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.FileProblem;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Fetches the navigation files for recorded observations, from the addresses that the user gave. It
 * is first shown the observations' epochs, to learn which days they cover.
 */
public final class NavigationDownloads implements Consumer<StationRecord> {
  /** More days of merged files would pass {@link Navigation#MAX_RECORDS}. */
  private static final int MAX_DAYS = 40;

  private final List<RemoteNavigation> sources;
  private final SortedMap<Long, GpsTime> firstTimeByDay = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<FileProblem> failures = new ArrayList<>();

  /** Prepares the downloads without connecting. */
  public NavigationDownloads(List<DatedAddress> addresses, NavigationCache cache) {
    sources =
        addresses.stream()
            .map(
                address ->
                    new RemoteNavigation(
                        address, cache, NavigationSources.DEFAULT_REFRESH, InstantSource.system()))
            .toList();
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      // A receiver whose clock runs free may tag the day's first epoch just before midnight.
      GpsTime time = epoch.time().plusSeconds(GpsTime.TAG_TOLERANCE_SECONDS);
      firstTimeByDay.merge(
          Math.floorDiv(time.nanos(), GpsTime.NANOS_PER_DAY),
          time,
          (a, b) -> a.isBefore(b) ? a : b);
    }
  }

  /** Fetches what the cache lacks, and returns the copies. */
  public List<Path> fetch() {
    if (firstTimeByDay.size() > MAX_DAYS) {
      String cause =
          "the observations cover %d days, and files are fetched for at most %d; check fewer days at a time"
              .formatted(firstTimeByDay.size(), MAX_DAYS);
      failures.add(new FileProblem(Path.of("nav"), 0, cause));
      return List.of();
    }
    Set<Path> copies = new LinkedHashSet<>();
    try {
      for (GpsTime from : firstTimeByDay.values()) {
        fetchDay(from, copies);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    return List.copyOf(copies);
  }

  /** A failure is only a warning if the cache or another address has the day's file. */
  private void fetchDay(GpsTime from, Set<Path> copies) throws InterruptedException {
    List<RemoteNavigation.Fetched> ofDay = new ArrayList<>();
    for (RemoteNavigation source : sources) {
      List<RemoteNavigation.Fetched> files = source.fetch(from);
      files.stream()
          .map(RemoteNavigation.Fetched::copy)
          .filter(Objects::nonNull)
          .forEach(copies::add);
      ofDay.add(files.get(0));
    }
    boolean covered = ofDay.stream().anyMatch(file -> file.copy() != null);
    for (RemoteNavigation.Fetched file : ofDay) {
      FileProblem failure = file.failure();
      if (failure != null && covered) {
        warnings.add(failure + (file.copy() == null ? "" : "; an earlier copy is used"));
      } else if (failure != null) {
        failures.add(failure);
      }
    }
  }

  /** Records that a cached copy could not be opened. */
  public void addFailure(FileProblem failure) {
    failures.add(failure);
  }

  List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  /** The failures that left a day without its file. */
  List<FileProblem> failures() {
    return failures.stream().distinct().toList();
  }
}
