package io.epochwatch.kafka;

import static io.epochwatch.kafka.Role.INGEST;
import static io.epochwatch.kafka.Role.PROCESS;
import static io.epochwatch.kafka.Role.SERVE;
import static io.epochwatch.kafka.Role.TOOLS;

import java.time.Duration;
import java.util.Set;

/**
 * Every topic, declared once. Its creation, the check of one that someone else has made, the list
 * of ACLs and the watch for partitions that stand still all follow from here.
 *
 * <p>The shares of the disk cap leave a quarter for the compacted topics and the state stores.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum Topic {
  EPOCHS(
      "gnss.epochs",
      Spread.BY_STATION,
      Retention.all(Duration.ofDays(2), 58),
      new Users(Set.of(INGEST, TOOLS), Set.of(INGEST, PROCESS, SERVE, TOOLS))),
  EVENTS(
      "gnss.events",
      Spread.WIDE,
      Retention.all(Duration.ofDays(30), 10),
      new Users(Set.of(PROCESS), Set.of(SERVE, TOOLS))),
  STATUS(
      "gnss.status",
      Spread.BY_STATION,
      Retention.latest(4),
      // After an upgrade, a processor reads the verdicts that the first release published.
      new Users(Set.of(PROCESS), Set.of(PROCESS, SERVE, TOOLS))),
  /** Each station's hours and its sky memory. It outlasts the events, whose place it takes. */
  HISTORY(
      "gnss.history",
      Spread.SINGLE,
      Retention.latestFor(Duration.ofDays(35), 8).within(3),
      new Users(Set.of(PROCESS), Set.of(SERVE))),
  EPHEMERIDES(
      "gnss.ephemerides",
      Spread.SINGLE,
      Retention.latestFor(Duration.ofHours(12), 4),
      new Users(Set.of(INGEST), Set.of(INGEST))),
  /** What each station tells the network stage every half minute. */
  EVIDENCE(
      "gnss.evidence",
      Spread.SINGLE,
      Retention.all(Duration.ofHours(6), 2),
      new Users(Set.of(PROCESS), Set.of(PROCESS, SERVE))),
  /** Each change of an incident, keyed by the incident. */
  INCIDENTS(
      "gnss.incidents",
      Spread.SINGLE,
      Retention.all(Duration.ofDays(30), 1),
      new Users(Set.of(PROCESS), Set.of(SERVE, TOOLS))),
  /** Records that a processor has set aside. */
  DEAD_LETTERS(
      "gnss.dead-letters",
      Spread.SINGLE,
      Retention.all(Duration.ofDays(7), 1),
      new Users(Set.of(PROCESS), Set.of(TOOLS))),
  /** The stations that each group of ingesters has taken on, and the partition count. */
  ROSTER(
      "gnss.roster",
      Spread.SINGLE,
      Retention.latest(4),
      new Users(Set.of(INGEST, PROCESS, SERVE), Set.of(INGEST, PROCESS, SERVE))),
  /** The alerts that fire, and the notifications that have yet to be delivered. */
  NOTIFICATIONS(
      "gnss.notifications",
      Spread.SINGLE,
      Retention.latest(4),
      new Users(Set.of(SERVE), Set.of(SERVE))),

  STATE(StreamsApplication.STATIONS, Topic.STATE_STORE, Spread.BY_STATION),
  NETWORK_STATE(StreamsApplication.NETWORK, Topic.NETWORK_STORE, Spread.SINGLE);

  /** The store whose changelog is {@link #STATE}. */
  public static final String STATE_STORE = "stations";

  /** The store whose changelog is {@link #NETWORK_STATE}. */
  public static final String NETWORK_STORE = "network";

  /** The consumer group that picks the one writer of {@link #NOTIFICATIONS}. */
  public static final String NOTIFY_GROUP = "epochwatch-notify";

  /** The largest value in a store. */
  public static final int MAX_STATE_BYTES = 4 << 20;

  /** How many partitions a topic has. */
  enum Spread {
    /** A station lies in the same partition of each such topic, so their counts must agree. */
    BY_STATION,
    /** As many as there are for stations at first, but any count will do. */
    WIDE,
    /** Exactly one. */
    SINGLE
  }

  /** Who needs which right. */
  record Users(Set<Role> writers, Set<Role> readers) {}

  private final String plainName;
  final Spread spread;
  final Retention keeping;
  final Users users;

  Topic(String plainName, Spread spread, Retention keeping, Users users) {
    this.plainName = plainName;
    this.spread = spread;
    this.keeping = keeping;
    this.users = users;
  }

  /** The changelog of a store. It has as many partitions as the application's input. */
  Topic(StreamsApplication application, String store, Spread spread) {
    this(
        application.changelog(store),
        spread,
        Retention.latest(32),
        new Users(Set.of(PROCESS), Set.of(PROCESS)));
  }

  /** Without the prefix. A client takes the name from {@link KafkaSettings#name}. */
  public String plainName() {
    return plainName;
  }

  /** Whether the processors write it, which they only do in transactions. */
  public boolean isTransactional() {
    return users.writers().equals(Set.of(PROCESS));
  }

  /** Its partitions where the stations are spread over so many. */
  int partitions(int stationPartitions) {
    return spread == Spread.SINGLE ? 1 : stationPartitions;
  }

  boolean isChangelog() {
    return plainName.endsWith("-changelog");
  }
}
