package io.epochwatch.ingest;

import io.epochwatch.config.Config;
import io.epochwatch.failure.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reloads the configuration file when it is edited, so that stations can be added and removed
 * without a restart. The {@link Ingester} polls it once a second. An edit is noticed by the file's
 * real path, modification time and size.
 */
final class ConfigFileWatcher {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigFileWatcher.class);

  private final @Nullable Path file;
  private List<Object> applied;
  private List<Object> seen;

  ConfigFileWatcher(ConfiguredStations first) {
    file = first.config().origin().file();
    applied = first.fingerprint();
    seen = applied;
  }

  /**
   * Returns the stations of the edited file, or {@code current} if there is no valid edit. An edit
   * is applied only once two calls in a row have seen the same file, because a half-written one
   * would retire stations.
   */
  ConfiguredStations reloadIfChanged(ConfiguredStations current) {
    List<Object> before = seen;
    seen = fingerprint(file);
    if (!seen.equals(before) || seen.equals(applied)) {
      return current;
    }
    applied = seen;
    try {
      Config old = current.config();
      Config config = old.reload();
      ConfiguredStations next = new ConfiguredStations(config, current.cacheFolder());
      boolean restartNeeded =
          !config.kafka().equals(old.kafka())
              || !config.http().equals(old.http())
              || !config.ingest().equals(old.ingest())
              || !config.notifications().isWrittenAs(old.notifications())
              || !Objects.equals(config.reports(), old.reports());
      LOG.info(
          "{} has been read again{}",
          file,
          restartNeeded ? "; only stations and casters change without a restart" : "");
      return next;
    } catch (BadInputException e) {
      LOG.warn("the edit is not applied, and the stations go on as they were: {}", e.getMessage());
      return current;
    }
  }

  static List<Object> fingerprint(@Nullable Path file) {
    try {
      return file == null
          ? List.of()
          : List.of(file.toRealPath(), Files.getLastModifiedTime(file), Files.size(file));
    } catch (IOException e) {
      return List.of();
    }
  }
}
