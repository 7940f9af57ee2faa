package io.epochwatch.serve.network;

import java.util.List;
import java.util.Map;

/**
 * How far this process and the processors have got through their Kafka topics. The metrics, the
 * API, the probes and the alerts use it to decide whether their data is complete and current.
 *
 * <p>The HTTP port opens before Kafka is reached, so every method must also answer before there is
 * a connection. Any thread may call them, and none may block.
 */
public interface PipelineProgress {
  /**
   * Whether this process has read the status, incident, coordinate and silence topics to their end.
   */
  boolean hasReadStatuses();

  /** Whether this process has read the history topic to its end. */
  boolean hasReadHistory();

  /** Whether the network stage, which detects incidents, is known to have stopped reading. */
  boolean isNetworkStageStalled();

  /** The unread records of each consumer group. A group whose lag is unknown is left out. */
  Map<String, Long> lagRecordsByGroup();

  /** The records that the station processors have yet to read, or zero if that is unknown. */
  long processorLagRecords();

  /** One sentence for each partition in which records wait and nothing moves. */
  List<String> stalledPartitions();
}
