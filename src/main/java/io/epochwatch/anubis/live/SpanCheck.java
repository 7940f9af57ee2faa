package io.epochwatch.anubis.live;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.figures.FigureCollector;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.ReadResult;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.qc.StationEngine;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Produces the Anubis report of one station for one hour or day. It runs a fresh {@link
 * StationEngine} over that period's records, which {@link PeriodicReports} reads back from Kafka.
 */
final class SpanCheck {
  private final StoredSpan span;
  private final SpanIndex index;
  private final StationEngine engine;
  private final FigureCollector collector;
  private final IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);
  private @Nullable RuntimeException failure;

  SpanCheck(StoredSpan span, SpanIndex index, ReportRequest request) {
    this.span = span;
    this.index = index;
    engine = new StationEngine(span.station(), FigureCollector.engineOptions(request), event -> {});
    collector = new FigureCollector(request, new TypeNames(List.of()), engine);
    span.preamble().forEach(value -> accept(SpanIndex.decode(value)));
  }

  StoredSpan span() {
    return span;
  }

  /**
   * Accepts any record of the partition, and ignores those outside the span. An exception is held
   * until {@link #finish}, so that the other spans in the same pass continue.
   */
  void offer(ConsumerRecord<String, byte[]> stored) {
    if (failure == null
        && span.station().equals(stored.key())
        && stored.offset() >= span.firstOffset()
        && stored.offset() < span.endOffset()) {
      try {
        StationRecord record = SpanIndex.decode(stored.value());
        if (record != null && fence.admits(stored.headers(), record, stored.timestamp())) {
          accept(record);
        }
      } catch (RuntimeException e) {
        failure = e;
      }
    }
  }

  AnubisReport finish() {
    if (failure != null) {
      throw failure;
    }
    engine.finish();
    StationFigures figures = collector.finish(span.station(), List.of());
    return AnubisReport.of(span.station(), figures, List.of(), ReadResult.Excluded.NONE);
  }

  private void accept(@Nullable StationRecord record) {
    if (record != null
        && !(record instanceof Epoch epoch
            && index.periodOf(epoch.time().nanos()) != span.fromNanos())) {
      collector.given(record);
      engine.accept(record);
    }
  }
}
