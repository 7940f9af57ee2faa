package io.epochwatch.kafka;

import java.util.List;

/**
 * The two Kafka Streams applications of the process role: one checks each station, and the other
 * detects incidents across the network. An application's id is also its consumer group, and the
 * prefix of its transactional ids and changelog topics.
 */
public enum StreamsApplication {
  STATIONS("epochwatch-process"),
  NETWORK("epochwatch-network");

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
    };
  }

  /** The changelog topic of the application's state store. */
  public Topic state() {
    return switch (this) {
      case STATIONS -> Topic.STATE;
      case NETWORK -> Topic.NETWORK_STATE;
    };
  }

  /** The essential output topics. If one of them stalls, the application counts as stalled. */
  public List<Topic> outputs() {
    return switch (this) {
      case STATIONS -> List.of(state(), Topic.EVENTS, Topic.STATUS);
      case NETWORK -> List.of(state(), Topic.INCIDENTS);
    };
  }

  /** The name that Kafka Streams gives the changelog of a store. */
  String changelog(String store) {
    return id + "-" + store + "-changelog";
  }
}
