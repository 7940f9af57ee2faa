package io.epochwatch.kafka;

import static io.epochwatch.kafka.Role.INGEST;
import static io.epochwatch.kafka.Role.PROCESS;
import static io.epochwatch.kafka.Role.SERVE;
import static io.epochwatch.kafka.Role.TOOLS;

import java.time.Duration;
import java.util.Set;

/**
 * Declares each Kafka topic of Epochwatch: its name, partitioning and retention, and the roles that
 * write and read it. Topic creation, the checks of existing topics, the ACLs and the monitoring of
 * stalls are all derived from these declarations.
 *
 * <p>The topics' shares of the disk cap leave a quarter for compacted topics and state stores.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum Topic {
  EPOCHS(
      "gnss.epochs",
      Partitioning.BY_STATION,
      Retention.all(Duration.ofDays(2), 54),
      new Users(Set.of(INGEST, TOOLS), Set.of(INGEST, PROCESS, SERVE, TOOLS))),
  EVENTS(
      "gnss.events",
      Partitioning.WIDE,
      Retention.all(Duration.ofDays(30), 10),
      new Users(Set.of(PROCESS), Set.of(SERVE, TOOLS))),
  STATUS(
      "gnss.status",
      Partitioning.BY_STATION,
      Retention.latest(4),
      // After an upgrade from state format 1, a processor reads the health that was last published.
      new Users(Set.of(PROCESS), Set.of(PROCESS, SERVE, TOOLS))),
  /**
   * Each station's hourly figures and sky baseline, for the history. It is kept longer than the
   * events.
   */
  HISTORY(
      "gnss.history",
      Partitioning.SINGLE,
      Retention.latestFor(Duration.ofDays(35), 8).within(3),
      new Users(Set.of(PROCESS), Set.of(SERVE))),
  /** The sums of each station's past days, which {@code serve} makes of the hours. */
  HISTORY_DAYS(
      "gnss.history-days",
      Partitioning.SINGLE,
      Retention.latestFor(Duration.ofDays(Topic.SUMMED_DAYS), 8).within(1),
      new Users(Set.of(SERVE), Set.of(SERVE))),
  EPHEMERIDES(
      "gnss.ephemerides",
      Partitioning.SINGLE,
      Retention.latestFor(Duration.ofHours(12), 4),
      new Users(Set.of(INGEST), Set.of(INGEST))),
  /** The evidence that each station sends to the network stage every 30 s. */
  EVIDENCE(
      "gnss.evidence",
      Partitioning.SINGLE,
      Retention.all(Duration.ofHours(6), 2),
      new Users(Set.of(PROCESS), Set.of(PROCESS, SERVE))),
  /** Each change of an incident, keyed by the incident. */
  INCIDENTS(
      "gnss.incidents",
      Partitioning.SINGLE,
      Retention.all(Duration.ofDays(30), 1),
      new Users(Set.of(PROCESS), Set.of(SERVE, TOOLS))),
  /** The carrier phases that each station sends to the coordinate stage every two minutes. */
  PHASES(
      "gnss.phases",
      Partitioning.SINGLE,
      Retention.all(Duration.ofHours(6), 1),
      new Users(Set.of(PROCESS), Set.of(PROCESS, SERVE))),

  /** Each solution for a station's coordinates, kept for 13 months. */
  COORDINATES(
      "gnss.coordinates",
      Partitioning.SINGLE,
      Retention.all(Duration.ofDays(Topic.COORDINATE_DAYS), 2),
      new Users(Set.of(PROCESS), Set.of(TOOLS))),

  /** The same solutions, thinned by compaction so that {@code serve} can read them at its start. */
  COORDINATE_SERIES(
      "gnss.coordinate-series",
      Partitioning.SINGLE,
      Retention.latestFor(Duration.ofDays(Topic.COORDINATE_DAYS), 8),
      new Users(Set.of(PROCESS), Set.of(SERVE))),

  /** Records that a processor could not read or check. */
  DEAD_LETTERS(
      "gnss.dead-letters",
      Partitioning.SINGLE,
      Retention.all(Duration.ofDays(7), 1),
      new Users(Set.of(PROCESS), Set.of(TOOLS))),
  /**
   * The stations that each group of ingesters monitors, the partition count of the first start, and
   * edits of the configuration that an ingester has refused.
   */
  ROSTER(
      "gnss.roster",
      Partitioning.SINGLE,
      Retention.latest(4),
      new Users(Set.of(INGEST, PROCESS, SERVE), Set.of(INGEST, PROCESS, SERVE))),
  /** The alerts that fire, and the notifications that have yet to be delivered. */
  NOTIFICATIONS(
      "gnss.notifications",
      Partitioning.SINGLE,
      Retention.latest(4),
      new Users(Set.of(SERVE), Set.of(SERVE))),

  /** Each station's silences, kept for 13 months so that the history can show them. */
  SILENCES(
      "gnss.silences",
      Partitioning.SINGLE,
      Retention.latestFor(Duration.ofDays(400), 4),
      new Users(Set.of(TOOLS), Set.of(SERVE, TOOLS))),

  STATE(StreamsApplication.STATIONS, Topic.STATE_STORE, Partitioning.BY_STATION),
  NETWORK_STATE(StreamsApplication.NETWORK, Topic.NETWORK_STORE, Partitioning.SINGLE),
  BASELINE_STATE(StreamsApplication.COORDINATES, Topic.BASELINE_STORE, Partitioning.SINGLE);

  /** The store whose changelog is {@link #STATE}. */
  public static final String STATE_STORE = "stations";

  /** The store whose changelog is {@link #NETWORK_STATE}. */
  public static final String NETWORK_STORE = "network";

  /** The store whose changelog is {@link #BASELINE_STATE}. */
  public static final String BASELINE_STORE = "baselines";

  /** Thirteen months, so that a series shows each season beside that of the year before. */
  public static final int COORDINATE_DAYS = 400;

  /** Thirteen months, so that last month can be compared with the same month a year ago. */
  public static final int SUMMED_DAYS = 400;

  /** The consumer group that picks the one writer of {@link #NOTIFICATIONS}. */
  public static final String NOTIFY_GROUP = "epochwatch-notify";

  /** The largest value in a store. */
  public static final int MAX_STATE_BYTES = 4 << 20;

  /** How many partitions a topic has. */
  enum Partitioning {
    /**
     * Each station has the same partition number in all such topics, so their counts must agree.
     */
    BY_STATION,
    /** Created with as many partitions as the station topics, but any count works. */
    WIDE,
    /** Exactly one. */
    SINGLE
  }

  /** The roles that write and read a topic, from which their ACLs follow. */
  record Users(Set<Role> writers, Set<Role> readers) {}

  private final String plainName;
  final Partitioning partitioning;
  final Retention retention;
  final Users users;

  Topic(String plainName, Partitioning partitioning, Retention retention, Users users) {
    this.plainName = plainName;
    this.partitioning = partitioning;
    this.retention = retention;
    this.users = users;
  }

  /** Declares the changelog of a store, which has as many partitions as the application's input. */
  Topic(StreamsApplication application, String store, Partitioning partitioning) {
    this(
        application.changelog(store),
        partitioning,
        Retention.latest(32),
        new Users(Set.of(PROCESS), Set.of(PROCESS)));
  }

  /** The name without the configured prefix. Clients must use {@link KafkaSettings#name}. */
  public String plainName() {
    return plainName;
  }

  /**
   * Whether the topic is written only in transactions, as everything that only processors write is.
   */
  public boolean isTransactional() {
    return users.writers().equals(Set.of(PROCESS));
  }

  /** How much of a disk cap the topic may take, or 0 if it has no limit. */
  public long shareBytes(long diskCapBytes) {
    return diskCapBytes / 100 * retention.capPercent();
  }

  /** The topic's partition count, given that of the station topics. */
  int partitions(int stationPartitions) {
    return partitioning == Partitioning.SINGLE ? 1 : stationPartitions;
  }

  boolean isChangelog() {
    return plainName.endsWith("-changelog");
  }
}
