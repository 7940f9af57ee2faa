package io.epochwatch.serve;

import io.epochwatch.serve.network.PipelineProgress;
import java.util.List;
import java.util.Map;

/** A pipeline's progress that a test sets. At first everything has been read and nothing lags. */
public final class FakeProgress implements PipelineProgress {
  public volatile boolean hasReadStatuses = true;
  public volatile boolean hasReadHistory = true;
  public volatile boolean networkStageStalled;
  public volatile long lagRecords;
  public volatile List<String> stalls = List.of();

  @Override
  public boolean hasReadStatuses() {
    return hasReadStatuses;
  }

  @Override
  public boolean hasReadHistory() {
    return hasReadHistory;
  }

  @Override
  public boolean isNetworkStageStalled() {
    return networkStageStalled;
  }

  @Override
  public Map<String, Long> lagRecordsByGroup() {
    return lagRecords == 0 ? Map.of() : Map.of("epochwatch-process", lagRecords);
  }

  @Override
  public long processorLagRecords() {
    return lagRecords;
  }

  @Override
  public List<String> stalledPartitions() {
    return stalls;
  }
}
