package io.epochwatch.kafka;

import java.util.List;

/**
 * The Kafka Streams applications of the process role: one checks each station, one detects
 * incidents across the network, and one checks the stations' coordinates against each other. An
 * application's id is also its consumer group, and the prefix of its transactional ids and
 * changelog topics.
 */
public enum StreamsApplication {
  STATIONS("epochwatch-process"),
  NETWORK("epochwatch-network"),
  COORDINATES("epochwatch-coordinates");

  private final String id;

  StreamsApplication(String id) {
    this.id = id;
  }

  /** The id without the configured prefix, which {@link KafkaSettings#id} adds. */
  public String plainId() {
    return id;
  }

  /** The topic that the application consumes. */
  public Topic input() {
    return switch (this) {
      case STATIONS -> Topic.EPOCHS;
      case NETWORK -> Topic.EVIDENCE;
      case COORDINATES -> Topic.PHASES;
    };
  }

  /** The changelog topic of the application's state store. */
  public Topic state() {
    return switch (this) {
      case STATIONS -> Topic.STATE;
      case NETWORK -> Topic.NETWORK_STATE;
      case COORDINATES -> Topic.BASELINE_STATE;
    };
  }

  /** The essential output topics. If one of them stalls, the application counts as stalled. */
  public List<Topic> outputs() {
    return switch (this) {
      case STATIONS -> List.of(state(), Topic.EVENTS, Topic.STATUS);
      case NETWORK -> List.of(state(), Topic.INCIDENTS);
      case COORDINATES -> List.of(state(), Topic.COORDINATES, Topic.COORDINATE_SERIES);
    };
  }

  /** The name that Kafka Streams gives the changelog of a store. */
  String changelog(String store) {
    return id + "-" + store + "-changelog";
  }
}
