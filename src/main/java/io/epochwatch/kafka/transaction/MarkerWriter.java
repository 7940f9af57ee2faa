package io.epochwatch.kafka.transaction;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.DefaultHostResolver;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.errors.NetworkException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;

/**
 * Writes a commit or abort marker into one partition, for {@link HangingTransactionRepair}. It
 * sends the partition's leader a {@code WriteTxnMarkers} request, as a transaction coordinator
 * does. Kafka's admin client can send that request only to abort, so this class uses the low-level
 * network client.
 */
final class MarkerWriter {
  private static final String NAME = "epochwatch-markers";
  private static final int TIMEOUT_MILLIS = (int) PartitionReader.TIMEOUT.toMillis();

  /**
   * With transaction version 0, the marker has the producer epoch of the records and not the next
   * one. The leader then refuses it if the producer has written again, so it cannot end a later
   * transaction.
   */
  private static final short SAME_EPOCH_VERSION = 0;

  private MarkerWriter() {}

  static void write(KafkaSettings settings, OpenTransaction part, TransactionResult result) {
    var marker =
        new WriteTxnMarkersRequest.TxnMarkerEntry(
            part.transaction().producerId(),
            (short) part.transaction().epoch(),
            part.coordinatorEpoch(),
            result,
            List.of(part.partition()),
            SAME_EPOCH_VERSION);
    Time time = Time.SYSTEM;
    try (Metrics metrics = new Metrics();
        NetworkClient client = connect(settings, part, metrics)) {
      if (!NetworkClientUtils.awaitReady(client, part.leader(), time, TIMEOUT_MILLIS)) {
        throw new TimeoutException("no connection to the leader of " + part.partition());
      }
      var request = new WriteTxnMarkersRequest.Builder(List.of(marker));
      NetworkClientUtils.sendAndReceive(
              client,
              client.newClientRequest(part.leader().idString(), request, time.milliseconds(), true),
              time)
          .responseBody()
          .errorCounts()
          .keySet()
          .forEach(Errors::maybeThrow);
    } catch (IOException e) {
      throw new NetworkException("the leader of " + part.partition() + " has gone", e);
    }
  }

  private static NetworkClient connect(
      KafkaSettings settings, OpenTransaction part, Metrics metrics) {
    return ClientUtils.createNetworkClient(
        new AdminClientConfig(settings.client(Map.of())),
        List.of(settings.servers().split(",", -1)),
        NAME,
        metrics,
        NAME,
        new LogContext(),
        new ApiVersions(),
        Time.SYSTEM,
        1,
        TIMEOUT_MILLIS,
        null,
        new ManualMetadataUpdater(List.of(part.leader())),
        new DefaultHostResolver(),
        null,
        null);
  }
}
