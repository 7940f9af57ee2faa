package io.epochwatch.kafka.monitoring;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures how long each partition has stayed at the same offset while work was waiting. It reports
 * those that exceed a time-out as {@link StalledPartition}s. {@link ClusterMonitor} has one timer
 * for each kind of stall.
 */
final class StallTimer {
  private record Wait(long offset, long sinceNanos) {}

  private final StalledPartition.Kind kind;
  private final Duration timeout;
  private final Map<TopicPartition, Wait> waits = new HashMap<>();

  StallTimer(StalledPartition.Kind kind, Duration timeout) {
    this.kind = kind;
    this.timeout = timeout;
  }

  /**
   * Takes the current offset of each partition that has work waiting, and returns the stalled ones.
   */
  List<StalledPartition> poll(Map<TopicPartition, Long> waiting, long nowNanos) {
    waits.keySet().retainAll(waiting.keySet());
    List<StalledPartition> stalls = new ArrayList<>();
    waiting.forEach(
        (partition, offset) -> {
          Wait wait =
              waits.merge(
                  partition,
                  new Wait(offset, nowNanos),
                  (old, now) -> old.offset == now.offset ? old : now);
          long nanos = nowNanos - wait.sinceNanos;
          if (nanos >= timeout.toNanos()) {
            stalls.add(
                new StalledPartition(
                    kind, partition, offset, TimeUnit.NANOSECONDS.toSeconds(nanos)));
          }
        });
    stalls.sort(Comparator.comparing(stall -> stall.partition().toString()));
    return stalls;
  }

  void reset() {
    waits.clear();
  }
}
