package io.epochwatch.ingest;

import io.epochwatch.config.StationOptions;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gets ephemerides for one stream from the navigation files and addresses ({@link NavigationFeed}s)
 * that its option {@code nav} names. A recording asks for them by its time tags. A live stream asks
 * by this machine's clock, so that a receiver with a wrong date causes no download.
 */
final class StationNavigation {
  private final List<NavigationFeed> feeds;
  private final LeapSeconds leapSeconds;

  /** How far a recording has come; null for a live stream. */
  private @Nullable GpsTime recordingTime;

  StationNavigation(List<NavigationFeed> feeds, StationOptions options) {
    this.feeds = feeds;
    leapSeconds = options.settings().leapSeconds();
    recordingTime = options.date() == null ? null : GpsTime.of(options.date().atStartOfDay());
  }

  /** The ephemerides for an epoch and the next minutes, in the order of the feeds. */
  List<Ephemeris> current(GpsTime epochTime) {
    if (recordingTime != null) {
      recordingTime = epochTime;
    }
    return feeds.stream().flatMap(feed -> feed.current(now()).stream()).toList();
  }

  /** Whether this is a recording whose day is still being loaded. A live stream never waits. */
  boolean isAwaited() {
    // Every feed is asked, so that they all load at once.
    return feeds.stream().filter(feed -> feed.isLoading(now())).count() > 0
        && recordingTime != null;
  }

  /** Says why each feed gives no orbits, unless one of them does. */
  List<String> notices() {
    List<String> notices = new ArrayList<>();
    for (NavigationFeed feed : feeds) {
      String reason = feed.whyEmpty(now());
      if (reason != null) {
        notices.add("nav gives no orbits: " + reason);
      }
    }
    return notices.size() == feeds.size() ? notices : List.of();
  }

  private GpsTime now() {
    return recordingTime != null ? recordingTime : leapSeconds.toGps(Instant.now());
  }
}
