package io.epochwatch.kafka.broker;

import java.util.List;
import java.util.Map;
import org.apache.kafka.server.metrics.KafkaMetricsGroup;

/**
 * Makes the embedded broker's statistics of its requests cheap. Kafka updates eight histograms for
 * each request, and has no setting to turn them off. Each keeps a time-weighted sample in a skip
 * list, which together cost a seventh of a request. Kafka takes over a histogram that already has
 * the right name, so this class registers ones with a plain array before the broker starts.
 * Epochwatch exports none of them.
 */
final class RequestHistograms {
  /** The requests that a running monitor makes at least every few seconds. */
  private static final List<String> REQUESTS =
      List.of(
          "AddPartitionsToTxn",
          "BrokerHeartbeat",
          "DescribeCluster",
          "DescribeProducers",
          "DescribeTopicPartitions",
          "EndTxn",
          "Fetch",
          "FetchConsumer",
          "FindCoordinator",
          "Heartbeat",
          "ListOffsets",
          "Metadata",
          "OffsetFetch",
          "Produce",
          "TxnOffsetCommit",
          "WriteTxnMarkers");

  private static final List<String> HISTOGRAMS =
      List.of(
          "LocalTimeMs",
          "RemoteTimeMs",
          "RequestBytes",
          "RequestQueueTimeMs",
          "ResponseQueueTimeMs",
          "ResponseSendTimeMs",
          "ThrottleTimeMs",
          "TotalTimeMs");

  private RequestHistograms() {}

  static void registerCheapOnes() {
    KafkaMetricsGroup group = new KafkaMetricsGroup("kafka.network", "RequestMetrics");
    for (String request : REQUESTS) {
      for (String histogram : HISTOGRAMS) {
        group.newHistogram(histogram, /* biased= */ false, Map.of("request", request));
      }
    }
  }
}
