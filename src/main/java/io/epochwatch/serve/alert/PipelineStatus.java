package io.epochwatch.serve.alert;

import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * What this process knows of the pipeline. None may block.
 *
 * @param counters by their Prometheus names; zero for those of a role that runs elsewhere
 * @param lagRecords that the station processors have yet to read; zero if not known
 * @param stalls a sentence for each partition that stands still
 * @param failingEntries the cause by the name of each notify entry whose last attempt failed
 */
public record PipelineStatus(
    ToDoubleFunction<String> counters,
    LongSupplier lagRecords,
    Supplier<List<String>> stalls,
    Supplier<Map<String, String>> failingEntries) {}
