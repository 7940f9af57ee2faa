package io.epochwatch.serve.alert;

import io.epochwatch.serve.network.PipelineProgress;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The inputs of the alert rules about Epochwatch itself: Kafka's progress, the failure counters and
 * the state of the webhooks. {@link PipelineConditions} reads them once a second.
 *
 * @param failingEntries maps the name of each notify entry whose last delivery failed to the cause.
 *     It must not block.
 */
public record PipelineStatus(
    PipelineProgress progress,
    CounterIncreases counters,
    Supplier<Map<String, String>> failingEntries) {}
