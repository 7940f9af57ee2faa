package io.epochwatch.ingest;

import io.epochwatch.config.StationOptions;
import io.epochwatch.download.DatedAddress;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.navigation.NavigationCache;
import io.epochwatch.input.navigation.RemoteNavigation;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ingester's sources of ephemerides besides the streams themselves: one {@link NavigationFeed}
 * for each distinct file, folder or address in the stations' option {@code nav}. Each load has a
 * thread of its own, so that one slow server holds up no other.
 */
final class NavigationFeeds implements AutoCloseable {
  private final NavigationCache cache;
  private final Duration refresh;
  private final IngestMeters meters;
  private final Map<List<Object>, NavigationFeed> feeds = new ConcurrentHashMap<>();
  private final ExecutorService background =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("ingest-nav", true),
          new ThreadPoolExecutor.DiscardPolicy());

  NavigationFeeds(NavigationCache cache, Duration refresh, IngestMeters meters) {
    this.cache = cache;
    this.refresh = refresh;
    this.meters = meters;
  }

  List<NavigationFeed> of(StationOptions options) {
    List<NavigationFeed> chosen = new ArrayList<>();
    for (Path path : options.navigation().paths()) {
      chosen.add(feed(path, options, () -> new Local(path)));
    }
    for (DatedAddress address : options.navigation().addresses()) {
      chosen.add(
          feed(
              address,
              options,
              () ->
                  new Remote(
                      address,
                      new RemoteNavigation(address, cache, refresh, InstantSource.system()))));
    }
    return chosen;
  }

  private NavigationFeed feed(
      Object entry, StationOptions options, Supplier<NavigationFeed.Origin> origin) {
    LeapSeconds leap = options.settings().leapSeconds();
    return feeds.computeIfAbsent(
        List.of(entry, leap),
        unused ->
            new NavigationFeed(origin.get(), refresh, leap, background, meters.navigationFailures));
  }

  @Override
  public void close() {
    background.shutdownNow();
  }

  /** A file or folder, which another program may keep up to date. */
  private record Local(Path path) implements NavigationFeed.Origin {
    @Override
    public List<Path> files(LocalDate day) throws IOException {
      if (!Files.isDirectory(path)) {
        return List.of(path);
      }
      // This keeps an archive of years from being read. Orbits are predicted for two days at most.
      Instant tooOld = day.minusDays(2).atStartOfDay(ZoneOffset.UTC).toInstant();
      try (Stream<Path> files =
          Files.find(
              path,
              Integer.MAX_VALUE,
              (file, facts) ->
                  facts.isRegularFile()
                      && !String.valueOf(file.getFileName()).startsWith(".")
                      && facts.lastModifiedTime().toInstant().isAfter(tooOld),
              FileVisitOption.FOLLOW_LINKS)) {
        return files.sorted().toList();
      }
    }

    @Override
    public @Nullable String fetch(GpsTime from) {
      return null;
    }

    @Override
    public String toString() {
      return FileProblem.printable(path);
    }
  }

  private record Remote(DatedAddress address, RemoteNavigation remote)
      implements NavigationFeed.Origin {
    @Override
    public List<Path> files(LocalDate day) {
      return remote.cached(day);
    }

    @Override
    public @Nullable String fetch(GpsTime from) throws InterruptedException {
      return Objects.toString(remote.fetch(from).get(0).failure(), null);
    }

    @Override
    public String toString() {
      return address.toString();
    }
  }
}
