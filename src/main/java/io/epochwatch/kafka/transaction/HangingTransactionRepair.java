package io.epochwatch.kafka.transaction;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.apache.kafka.common.internals.Topic.GROUP_METADATA_TOPIC_NAME;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.transaction.OpenTransaction.Transaction;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.LeaderNotAvailableException;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.utils.Utils;

/**
 * Writes the markers that a broker has skipped.
 *
 * <p>A transaction ends in two steps: its coordinator logs the decision, and then sends a marker to
 * each partition. Kafka 4.4.0 takes a partition whose leader is fenced for deleted, and leaves its
 * marker out (KAFKA-20734). A single broker is fenced after each crash, so it does that to any
 * commit that the crash interrupted, and nothing in those partitions can be read from there on.
 *
 * <p>The decision is still in the coordinator's log, and every open part gets that decision. Only
 * transactions that the coordinator is done with are touched.
 */
public final class HangingTransactionRepair implements AutoCloseable {
  /** Whose transactions may be settled. */
  public enum Scope {
    /** The cluster is this monitor's alone. */
    WHOLE_CLUSTER,
    /** Those of this monitor's processors. */
    OWN
  }

  private static final long RETRY_MILLIS = 200;

  private final KafkaSettings settings;
  private final Scope scope;
  private final Consumer<String> report;
  private final Admin admin;

  /**
   * @param report is told of each transaction that has been settled, in a sentence
   */
  public HangingTransactionRepair(KafkaSettings settings, Scope scope, Consumer<String> report) {
    this.settings = settings;
    this.scope = scope;
    this.report = report;
    try {
      admin = ClusterAdmin.admin(settings);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
  }

  /**
   * Waits for a coordinator that is finishing a transaction, and settles what it leaves open.
   *
   * @throws UnavailableException if the cluster cannot tell or refuses
   */
  public void settleNow() throws InterruptedException {
    long deadline = System.nanoTime() + PartitionReader.PATIENCE.toNanos();
    while (true) {
      boolean last = System.nanoTime() - deadline > 0;
      try {
        if (settle(openParts())) {
          return;
        } else if (last) {
          throw new UnavailableException(
              "Kafka at " + settings.servers() + " is still finishing a transaction", null);
        }
      } catch (ExecutionException | KafkaException e) {
        if (last || !KafkaFailure.mayPass(e)) {
          throw KafkaFailure.of(settings, e);
        }
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  /** Settles the transactions of these parts, and returns false if one is still being finished. */
  boolean settle(Set<OpenTransaction> suspects) throws ExecutionException, InterruptedException {
    if (suspects.isEmpty()) {
      return true;
    }
    // A listing leaves out what may not be seen. Settling without that part would split the whole.
    if (scope == Scope.OWN) {
      admin.describeTopics(List.of(GROUP_METADATA_TOPIC_NAME)).allTopicNames().get();
    }
    Map<Transaction, TransactionOutcome> fates = new HashMap<>();
    suspects.forEach(part -> fates.computeIfAbsent(part.transaction(), TransactionOutcome::new));
    CoordinatorLog.read(settings, fates.values());
    // Asked again: what the coordinator has finished while its log was read is not forgotten.
    Map<Transaction, List<OpenTransaction>> stillOpen =
        openParts().stream().collect(groupingBy(OpenTransaction::transaction));
    fates.keySet().retainAll(stillOpen.keySet());
    fates.forEach(
        (transaction, fate) -> {
          List<OpenTransaction> parts = Objects.requireNonNull(stillOpen.get(transaction));
          if (fate.stage() == TransactionOutcome.Stage.FORGOTTEN && isInScope(fate, parts)) {
            finish(parts, fate);
          }
        });
    return fates.values().stream()
        .noneMatch(fate -> fate.stage() == TransactionOutcome.Stage.FINISHING);
  }

  private boolean isInScope(TransactionOutcome fate, List<OpenTransaction> parts) {
    String owner = fate.owner();
    if (scope == Scope.WHOLE_CLUSTER) {
      return true;
    }
    return owner == null
        ? !parts.stream().allMatch(OpenTransaction::holdsInputPosition)
        : Stream.of(StreamsApplication.values())
            .anyMatch(each -> owner.startsWith(settings.id(each) + "-"));
  }

  /**
   * Without a decision, the choice is the one that can lose nothing. If the input's position is
   * among the open parts, an abort has that input read again. If it is not, the input may count as
   * read, and only a commit keeps its results. That position is written last, so that a start after
   * a crash in here chooses the same.
   */
  private void finish(List<OpenTransaction> parts, TransactionOutcome fate) {
    boolean readAgain = parts.stream().anyMatch(OpenTransaction::holdsInputPosition);
    TransactionResult result =
        Objects.requireNonNullElse(
            fate.decision(), readAgain ? TransactionResult.ABORT : TransactionResult.COMMIT);
    parts.stream()
        .sorted(Comparator.comparing(OpenTransaction::holdsInputPosition))
        .forEach(part -> MarkerWriter.write(settings, part, result));
    report.accept(
        "Kafka had left a transaction open in %s. It is now %s, %s"
            .formatted(
                parts.stream()
                    .map(part -> part.partition().toString())
                    .sorted()
                    .collect(joining(", ")),
                result == TransactionResult.COMMIT ? "committed" : "aborted",
                fate.decision() != null
                    ? "as its coordinator had decided"
                    : "since its decision is no longer on record. Nothing is lost, but its events"
                        + " may be repeated"));
  }

  Set<OpenTransaction> openParts() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Node> leaders = leaders();
    Set<OpenTransaction> parts = new HashSet<>();
    if (leaders.isEmpty()) {
      return parts;
    }
    for (var found : admin.describeProducers(leaders.keySet()).all().get().entrySet()) {
      for (ProducerState producer : found.getValue().activeProducers()) {
        if (producer.currentTransactionStartOffset().isPresent()) {
          parts.add(
              new OpenTransaction(
                  new Transaction(producer.producerId(), producer.producerEpoch()),
                  found.getKey(),
                  Objects.requireNonNull(leaders.get(found.getKey())),
                  producer.currentTransactionStartOffset().getAsLong(),
                  producer.coordinatorEpoch().orElse(0)));
        }
      }
    }
    return parts;
  }

  /** Of the partitions that the transactions in scope write to. */
  private Map<TopicPartition, Node> leaders() throws ExecutionException, InterruptedException {
    Set<String> names =
        new HashSet<>(admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get());
    if (scope == Scope.OWN) {
      Stream<String> written =
          Stream.of(Topic.values()).filter(Topic::isTransactional).map(settings::name);
      names.retainAll(Stream.concat(written, Stream.of(GROUP_METADATA_TOPIC_NAME)).toList());
    }
    Map<TopicPartition, Node> leaders = new HashMap<>();
    for (TopicDescription topic : admin.describeTopics(names).allTopicNames().get().values()) {
      for (TopicPartitionInfo each : topic.partitions()) {
        TopicPartition partition = new TopicPartition(topic.name(), each.partition());
        if (scope == Scope.OWN && isOfOtherGroups(partition, topic.partitions().size())) {
          continue;
        }
        if (each.leader() == null || each.leader().isEmpty()) {
          throw new LeaderNotAvailableException(partition + " has no leader");
        }
        leaders.put(partition, each.leader());
      }
    }
    return leaders;
  }

  /** Kafka keeps a group's positions in the partition that the hash of its id picks. */
  private boolean isOfOtherGroups(TopicPartition partition, int count) {
    return partition.topic().equals(GROUP_METADATA_TOPIC_NAME)
        && Stream.of(StreamsApplication.values())
            .noneMatch(
                each -> Utils.abs(settings.id(each).hashCode()) % count == partition.partition());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
