package io.epochwatch.cli.monitor;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.config.FileFingerprint;
import io.epochwatch.failure.ExplainedException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies edits of the configuration file, and of the coordinates file that it names, to the roles
 * of a running process. An edit is applied to all of them or to none. One that is refused leaves
 * everything as it was, and is reported until the file is mended, because the next start would fail
 * on it.
 */
final class ConfigReloader {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigReloader.class);

  /** A refused edit is tried again after this many polls, since it may wait for another file. */
  private static final int POLLS_PER_RETRY = 20;

  /** A role's way of taking a configuration. */
  interface Subscriber {
    /**
     * Checks a configuration, and returns the action that puts it into effect.
     *
     * @throws BadInputException to refuse it
     */
    Runnable prepare(Config config);
  }

  private final Config atStart;
  private final Supplier<Config> load;

  private final Consumer<@Nullable String> onRefusal;
  private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
  private @Nullable Path coordinates;
  private List<Object> seen;
  private List<Object> tried;
  private volatile @Nullable String refusal;
  private int pollsSinceTried;

  /**
   * Creates a reloader that has no subscribers.
   *
   * @param load reads the file again, as far as this process needs it
   * @param loadedAfterMillis a time before the configuration was read. An edit since then is
   *     applied
   * @param onRefusal gets the reason for each refusal, and null when an edit has been applied
   */
  ConfigReloader(
      Config atStart,
      Supplier<Config> load,
      long loadedAfterMillis,
      MeterRegistry registry,
      Consumer<@Nullable String> onRefusal) {
    this.atStart = atStart;
    this.load = load;
    this.onRefusal = onRefusal;
    coordinates = atStart.coordinates();
    seen = fingerprint();
    boolean editedSince =
        Stream.of(atStart.origin().file(), coordinates)
            .anyMatch(file -> file != null && file.toFile().lastModified() > loadedAfterMillis);
    tried = editedSince ? List.of() : seen;
    Gauge.builder("epochwatch.config.refused", () -> refusal == null ? 0 : 1)
        .description("1 while the configuration file has an edit that was refused.")
        .register(registry);
  }

  void subscribe(Subscriber subscriber) {
    subscribers.add(subscriber);
  }

  /**
   * Call it once a second. An edit is tried only once two calls in a row have seen the same file,
   * because a half-written one would retire stations.
   */
  void poll() {
    List<Object> before = seen;
    seen = fingerprint();
    boolean retry = refusal != null && ++pollsSinceTried >= POLLS_PER_RETRY;
    if (seen.equals(before) && (retry || !seen.equals(tried))) {
      tried = seen;
      pollsSinceTried = 0;
      reload();
    }
  }

  private void reload() {
    try {
      Config config = load.get();
      coordinates = config.coordinates();
      // These take effect only at the next start, which they must not stop.
      HttpOption.settingsOf(config.http());
      KafkaOptions.checkedSettings(config.kafka());
      subscribers.stream().map(role -> role.prepare(config)).toList().forEach(Runnable::run);
      refusal = null;
      List<String> waiting = sectionsThatNeedARestart(config);
      LOG.info(
          "{} has been read again{}",
          atStart.origin().file(),
          waiting.isEmpty()
              ? ""
              : "; changes to " + String.join(", ", waiting) + " need a restart");
    } catch (RuntimeException e) {
      // A defect that an edit brings out must not end the monitoring either.
      String reason =
          e instanceof ExplainedException
              ? String.valueOf(e.getMessage())
              : "it met a defect, " + e.getClass().getName() + "; 'epochwatch validate' shows more";
      if (!reason.equals(refusal)) {
        LOG.warn("the edit is not applied, and everything goes on as it was: {}", reason);
      }
      refusal = reason;
    }
    onRefusal.accept(refusal);
  }

  private List<String> sectionsThatNeedARestart(Config config) {
    Map<String, Function<Config, @Nullable Object>> sections = new TreeMap<>();
    sections.put("kafka", Config::kafka);
    sections.put("http", each -> each.http().withoutPublicUrl());
    sections.put("ingest", Config::ingest);
    sections.put("reports", Config::reports);
    sections.values().removeIf(part -> Objects.equals(part.apply(config), part.apply(atStart)));
    return List.copyOf(sections.keySet());
  }

  private List<Object> fingerprint() {
    return List.of(FileFingerprint.of(atStart.origin().file()), FileFingerprint.of(coordinates));
  }
}
