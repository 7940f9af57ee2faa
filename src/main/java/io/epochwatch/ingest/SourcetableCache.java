package io.epochwatch.ingest;

import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.ReconnectPolicy;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.station.LinkState;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches and caches the sourcetable of each caster that has mountpoint patterns in the
 * configuration. One request serves all patterns of a caster. A table is refreshed periodically,
 * and a failed request is retried with exponential back-off while the last table stays in use.
 */
final class SourcetableCache {
  private static final Logger LOG = LoggerFactory.getLogger(SourcetableCache.class);

  private static final class Entry {
    final ExponentialBackoff backoff = new ExponentialBackoff();
    volatile Sourcetable table = new Sourcetable(List.of());
    volatile long dueNanos = System.nanoTime();
    volatile boolean requestPending;
    String lastFailure = "";
  }

  private final NtripClient client;
  private final IngestMeters meters;
  private final Runnable onChange;
  private final Map<Server, Entry> entries = new HashMap<>();

  SourcetableCache(NtripClient client, IngestMeters meters, Runnable onChange) {
    this.client = client;
    this.meters = meters;
    this.onChange = onChange;
  }

  /** Requests the tables that are due, without waiting. Each answer triggers {@code onChange}. */
  void refresh(List<MountpointPatterns> patterns, Duration period) {
    entries.keySet().retainAll(patterns.stream().map(MountpointPatterns::server).toList());
    for (MountpointPatterns pattern : patterns) {
      Entry entry = entries.computeIfAbsent(pattern.server(), unused -> new Entry());
      if (!entry.requestPending && System.nanoTime() - entry.dueNanos >= 0) {
        entry.requestPending = true;
        var unused =
            client
                .sourcetable(pattern.server())
                .whenComplete(
                    (table, failure) -> {
                      Duration wait =
                          failure == null
                              ? answered(entry, table, pattern, period)
                              : failed(entry, failure, pattern);
                      entry.dueNanos = System.nanoTime() + wait.toNanos();
                      entry.requestPending = false;
                    });
      }
    }
  }

  /** Returns the caster's last sourcetable, or an empty one if it has not answered yet. */
  Sourcetable of(Server caster) {
    Entry entry = entries.get(caster);
    return entry == null ? new Sourcetable(List.of()) : entry.table;
  }

  private Duration answered(
      Entry entry, Sourcetable table, MountpointPatterns pattern, Duration period) {
    if (pattern.select(table).isEmpty()) {
      LOG.warn(
          "{}: none of the {} streams in its sourcetable is RTCM 3 and matches {}",
          pattern.caster(),
          table.streams().size(),
          pattern.include());
    }
    entry.table = table;
    entry.lastFailure = "";
    entry.backoff.reset();
    onChange.run();
    return period;
  }

  private Duration failed(Entry entry, Throwable failure, MountpointPatterns pattern) {
    meters.sourcetableFailures.increment();
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    String message = cause instanceof LinkFailure link ? link.detail() : String.valueOf(cause);
    if (!message.equals(entry.lastFailure)) {
      entry.lastFailure = message;
      LOG.warn("{}: no sourcetable, and trying again: {}", pattern.caster(), message);
    }
    LinkState state = cause instanceof LinkFailure link ? link.state() : LinkState.UNREACHABLE;
    return entry.backoff.nextWait(ReconnectPolicy.after(state));
  }
}
