package io.epochwatch.kafka;

/**
 * The Kafka Streams applications of the process role. An application's id is also its consumer
 * group, and begins its transactional ids and the names of its changelogs.
 */
public enum Application {
  STATIONS("epochwatch-process"),
  NETWORK("epochwatch-network");

  private final String id;

  Application(String id) {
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

  /** The name that Kafka Streams gives the changelog of a store. */
  String changelog(String store) {
    return id + "-" + store + "-changelog";
  }
}
