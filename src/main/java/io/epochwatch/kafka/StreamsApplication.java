package io.epochwatch.kafka;

import java.util.List;

/**
 * The Kafka Streams applications of the process role. An application's id is also its consumer
 * group, and begins its transactional ids and the names of its changelogs.
 */
public enum StreamsApplication {
  STATIONS("epochwatch-process"),
  NETWORK("epochwatch-network");

  private final String id;

  StreamsApplication(String id) {
    this.id = id;
  }

  /** Without the prefix, which {@link KafkaSettings#id(Application)} adds. */
  public String plainId() {
    return id;
  }

  /** The topic whose records it takes. */
  public Topic input() {
    return switch (this) {
      case STATIONS -> Topic.EPOCHS;
      case NETWORK -> Topic.EVIDENCE;
    };
  }

  /** The changelog of its store. */
  public Topic state() {
    return switch (this) {
      case STATIONS -> Topic.STATE;
      case NETWORK -> Topic.NETWORK_STATE;
    };
  }

  /** What it writes, as far as it cannot do its job without. */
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
