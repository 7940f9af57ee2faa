package io.epochwatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/**
 * Prepares a cluster for Epochwatch. Each role calls {@link #ensure} at start-up, which creates the
 * topics that {@link Topic} declares and refuses existing ones that are unsafe. The class also maps
 * a station to its partition.
 */
public final class Topics {
  public static final int DEFAULT_PARTITIONS = 12;

  private Topics() {}

  /**
   * Checks the topics that exist, creates the others, and applies the retention that the settings
   * name.
   *
   * @return the number of partitions of {@link Topic#EPOCHS}
   * @throws BadInputException if the cluster cannot be used, a topic would lose state, or the
   *     partition count has changed
   */
  public static int ensure(KafkaSettings settings) {
    return ClusterAdmin.call(
        settings,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          int partitions = partitions(admin, settings, present);
          List<Topic> found =
              Stream.of(Topic.values())
                  .filter(topic -> present.contains(settings.name(topic)))
                  .toList();
          ExistingTopics existing = new ExistingTopics(admin, settings, found);
          existing.requireSafe();
          requireSingleInputs(admin, settings, found);
          new TopicCreation(admin, settings)
              .create(
                  Stream.of(Topic.values()).filter(topic -> !found.contains(topic)).toList(),
                  partitions);
          existing.updateSettings(partitions);
          // Another role may have created them at the same moment, with another count.
          int count = partitions(admin, settings, Set.copyOf(byStation(settings)));
          int original = PartitionCountGuard.storeOrRead(settings, count);
          if (count != original) {
            throw changedCount(
                settings.name(Topic.EPOCHS), count, "the stations were spread over " + original);
          }
          return count;
        });
  }

  /** Refuses a cluster that cannot be reached, or on which no monitor has run. */
  public static void requirePresent(KafkaSettings settings) {
    if (!ClusterAdmin.call(settings, admin -> admin.listTopics().names().get())
        .contains(settings.name(Topic.EPOCHS))) {
      throw new BadInputException(
          "Kafka at "
              + settings.servers()
              + " has no topic "
              + settings.name(Topic.EPOCHS)
              + ": no monitor has used it");
    }
  }

  /** Returns the topic's id, which changes when the topic is deleted and created again. */
  public static String id(KafkaSettings settings, Topic topic) {
    return ClusterAdmin.call(
        settings, admin -> describe(admin, settings.name(topic)).topicId().toString());
  }

  /** The partition in which a producer with default settings puts a station's records. */
  public static int partitionOf(String station, int partitions) {
    return partitionOf(station.getBytes(UTF_8), partitions);
  }

  static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  private static int partitions(Admin admin, KafkaSettings settings, Set<String> present)
      throws ExecutionException, InterruptedException {
    Integer agreed = settings.partitions();
    String source = "the configuration asks for";
    for (String topic : byStation(settings).stream().filter(present::contains).toList()) {
      int count = describe(admin, topic).partitions().size();
      if (agreed != null && agreed != count) {
        throw changedCount(topic, count, source + " " + agreed);
      }
      agreed = count;
      source = topic + " has";
    }
    return Objects.requireNonNullElse(agreed, DEFAULT_PARTITIONS);
  }

  private static BadInputException changedCount(String topic, int count, String expectation) {
    return new BadInputException(
        "topic %s has %d partitions but %s; ".formatted(topic, count, expectation)
            + "another count would part stations from their state. Keep the count, or start on new"
            + " topics or a new data directory");
  }

  /** A broker learns of a new topic a moment after its creation has been confirmed. */
  private static TopicDescription describe(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    for (int waitedMillis = 0; ; waitedMillis += 50) {
      try {
        var description = admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic);
        return Objects.requireNonNull(description);
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || waitedMillis > ClusterAdmin.TIMEOUT_MILLIS) {
          throw e;
        }
        Thread.sleep(50);
      }
    }
  }

  /**
   * A stage that compares stations must see all in one task, so its topics must have one partition.
   */
  private static void requireSingleInputs(Admin admin, KafkaSettings settings, List<Topic> found)
      throws ExecutionException, InterruptedException {
    for (StreamsApplication application : StreamsApplication.values()) {
      for (Topic topic : List.of(application.input(), application.state())) {
        int count =
            topic.partitioning == Topic.Partitioning.SINGLE && found.contains(topic)
                ? describe(admin, settings.name(topic)).partitions().size()
                : 1;
        if (count != 1) {
          throw new BadInputException(
              "topic %s has %d partitions but must have one; delete it, and it is made anew"
                  .formatted(settings.name(topic), count));
        }
      }
    }
  }

  private static List<String> byStation(KafkaSettings settings) {
    return Stream.of(Topic.values())
        .filter(topic -> topic.partitioning == Topic.Partitioning.BY_STATION)
        .map(settings::name)
        .toList();
  }
}
