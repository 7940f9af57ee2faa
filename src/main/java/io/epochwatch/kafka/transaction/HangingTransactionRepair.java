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
import org.apache.kafka.clients.admin.FinalizedVersionRange;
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
import org.apache.kafka.server.common.TransactionVersion;

/**
 * Ends hanging Kafka transactions by writing the commit or abort markers that a broker has skipped.
 * The embedded broker and {@code epochwatch settle} use it.
 *
 * <p>A transaction ends in two steps: its coordinator logs the decision, and then sends a marker to
 * each partition. Kafka 4.4.0 takes a partition whose leader is fenced for deleted, and leaves its
 * marker out (KAFKA-20734). A single broker is fenced after each crash, so this hits any commit
 * that the crash interrupted. Readers of committed records are then stuck in those partitions for
 * good.
 *
 * <p>This class reads the decision from the coordinator's log, and writes it to every partition in
 * which the transaction is still open. It never touches a transaction that the coordinator is still
 * working on.
 *
 * <p>That needs version 2 of the transaction protocol (KIP-890, Kafka 4.0), in which each
 * transaction has a producer epoch of its own. A transaction of an older version is only reported.
 */
public final class HangingTransactionRepair implements AutoCloseable {
  /** Which transactions may be repaired. */
  public enum Scope {
    /** All of them. This is for the embedded broker, which no other application uses. */
    WHOLE_CLUSTER,
    /** Those of this monitor's processors. */
    OWN
  }

  private static final long RETRY_MILLIS = 200;

  private final KafkaSettings settings;
  private final Scope scope;
  private final Consumer<String> report;
  private final Admin admin;
  private final Set<OpenTransaction> leftOpen = new HashSet<>();

  /**
   * Connects to the cluster. {@code report} receives one message for each transaction that is
   * repaired, or that hangs and cannot be repaired.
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
   * Repairs all hanging transactions, after waiting for any that a coordinator is still finishing.
   *
   * @throws UnavailableException if the cluster does not answer or refuses
   */
  public void repairNow() throws InterruptedException {
    long deadline = System.nanoTime() + PartitionReader.TIMEOUT.toNanos();
    while (true) {
      boolean last = System.nanoTime() - deadline > 0;
      try {
        if (repair(openTransactions())) {
          return;
        } else if (last) {
          throw new UnavailableException(
              "Kafka at " + settings.servers() + " is still finishing a transaction", null);
        }
      } catch (ExecutionException | KafkaException e) {
        if (last || !KafkaFailure.isTransient(e)) {
          throw KafkaFailure.of(settings, e);
        }
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  /** Whether a hanging transaction was found that could not be repaired. */
  public boolean hasLeftAnyOpen() {
    return !leftOpen.isEmpty();
  }

  /**
   * Repairs the suspects that really hang. Returns false if a coordinator is still finishing one.
   */
  boolean repair(Set<OpenTransaction> suspects) throws ExecutionException, InterruptedException {
    if (suspects.isEmpty()) {
      return true;
    }
    // Fail if an ACL hides the offsets topic. A listing would silently omit it, and we would then
    // end only a part of the transaction.
    if (scope == Scope.OWN) {
      admin.describeTopics(List.of(GROUP_METADATA_TOPIC_NAME)).allTopicNames().get();
    }
    Map<Transaction, TransactionOutcome> outcomes = new HashMap<>();
    suspects.forEach(part -> outcomes.computeIfAbsent(part.transaction(), TransactionOutcome::new));
    CoordinatorLog.read(settings, outcomes.values());
    // List them again, since the coordinator may have finished some while its log was being read.
    Map<Transaction, List<OpenTransaction>> stillOpen =
        openTransactions().stream().collect(groupingBy(OpenTransaction::transaction));
    outcomes.keySet().retainAll(stillOpen.keySet());
    boolean olderCluster = !hasEpochPerTransaction();
    outcomes.forEach(
        (transaction, outcome) -> {
          List<OpenTransaction> parts = Objects.requireNonNull(stillOpen.get(transaction));
          if (outcome.stage() != TransactionOutcome.Stage.ABANDONED || !isInScope(outcome, parts)) {
            return;
          }
          if (olderCluster || outcome.isOfOlderProtocol()) {
            // A part that was not open before belongs to a later transaction with the same epoch.
            reportOnly(parts.stream().filter(suspects::contains).toList(), outcome);
          } else {
            finish(parts, outcome);
          }
        });
    return outcomes.values().stream()
        .noneMatch(outcome -> outcome.stage() == TransactionOutcome.Stage.FINISHING);
  }

  /**
   * Whether the cluster has {@code transaction.version} 2. Kafka 3 lacks that feature altogether.
   */
  private boolean hasEpochPerTransaction() throws ExecutionException, InterruptedException {
    FinalizedVersionRange version =
        admin
            .describeFeatures()
            .featureMetadata()
            .get()
            .finalizedFeatures()
            .get(TransactionVersion.FEATURE_NAME);
    return version != null && version.maxVersionLevel() >= TransactionVersion.TV_2.featureLevel();
  }

  /** Names a transaction whose decision cannot be known, once. */
  private void reportOnly(List<OpenTransaction> parts, TransactionOutcome outcome) {
    if (leftOpen.addAll(parts)) {
      report.accept(
          ("Kafka has left a transaction of %s open in %s. Nothing was written: below"
                  + " transaction.version 2, Kafka's log does not show whether it was committed or"
                  + " aborted. See 'The older transaction protocol' in docs/guides/kafka.md")
              .formatted(
                  Objects.requireNonNullElse(
                      outcome.owner(), "producer " + parts.get(0).transaction().producerId()),
                  parts.stream()
                      .map(part -> part.partition() + " from offset " + part.firstOffset())
                      .sorted()
                      .collect(joining(", "))));
    }
  }

  private boolean isInScope(TransactionOutcome outcome, List<OpenTransaction> parts) {
    String owner = outcome.owner();
    if (scope == Scope.WHOLE_CLUSTER) {
      return true;
    }
    return owner == null
        ? !parts.stream().allMatch(OpenTransaction::holdsInputPosition)
        : Stream.of(StreamsApplication.values())
            .anyMatch(each -> owner.startsWith(settings.id(each) + "-"));
  }

  /**
   * Writes the markers. If the decision is no longer in the log, it chooses the result that loses
   * no data:
   *
   * <ul>
   *   <li>If the consumer offsets are still open too, it aborts, and the input is processed again.
   *   <li>Otherwise the input may count as consumed, so it commits to keep the results.
   * </ul>
   *
   * <p>The offsets' marker is written last, so that a crash in this method leads to the same choice
   * next time.
   */
  private void finish(List<OpenTransaction> parts, TransactionOutcome outcome) {
    boolean readAgain = parts.stream().anyMatch(OpenTransaction::holdsInputPosition);
    TransactionResult result =
        Objects.requireNonNullElse(
            outcome.decision(), readAgain ? TransactionResult.ABORT : TransactionResult.COMMIT);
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
                outcome.decision() != null
                    ? "as its coordinator had decided"
                    : "since its decision is no longer on record. Nothing is lost, but its events"
                        + " may be repeated"));
  }

  Set<OpenTransaction> openTransactions() throws ExecutionException, InterruptedException {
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

  /** Returns the leader of each partition that the transactions in scope can write to. */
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
