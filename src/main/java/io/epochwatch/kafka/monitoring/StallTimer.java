package io.epochwatch.kafka.monitoring;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;

/** Times how long each partition has been waiting at one offset. */
final class StallTimer {
  private record Wait(long offset, long sinceNanos) {}

  private final StalledPartition.Kind kind;
  private final Duration patience;
  private final Map<TopicPartition, Wait> waits = new HashMap<>();

  StallTimer(StalledPartition.Kind kind, Duration patience) {
    this.kind = kind;
    this.patience = patience;
  }

  /** Takes the offset of each partition that has something to wait for, and returns the stalls. */
  List<StalledPartition> look(Map<TopicPartition, Long> waiting, long nowNanos) {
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
          if (nanos >= patience.toNanos()) {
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
