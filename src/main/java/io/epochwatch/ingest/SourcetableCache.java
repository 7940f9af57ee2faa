package io.epochwatch.ingest;

import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.ReconnectPolicy;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.station.LinkState;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches and caches casters' sourcetables, and refreshes them periodically. One request serves all
 * patterns of a caster. If it fails, it is retried with exponential back-off while the last table
 * stays in use.
 *
 * <p>The table of a caster without patterns is only wanted for the {@link SourcetableRowCheck}.
 * Many a receiver's own caster has none. So a failure is neither counted nor retried before the
 * next refresh, and the request has no login unless the caster demands one, lest it use up a
 * session of the account.
 */
final class SourcetableCache {
  private static final Logger LOG = LoggerFactory.getLogger(SourcetableCache.class);

  private static final class Entry {
    final ExponentialBackoff backoff = new ExponentialBackoff();
    volatile Sourcetable table = new Sourcetable(List.of());
    volatile Map<String, Sourcetable.Stream> rows = Map.of();
    volatile long dueNanos = System.nanoTime();
    volatile boolean requestPending;
    String lastFailure = "";

    boolean isDue() {
      return !requestPending && System.nanoTime() - dueNanos >= 0;
    }

    void store(Sourcetable answer) {
      table = answer;
      rows =
          answer.streams().stream()
              .collect(
                  Collectors.toMap(
                      Sourcetable.Stream::mountpoint, row -> row, (first, again) -> first));
    }

    void askAgainIn(Duration wait) {
      dueNanos = System.nanoTime() + wait.toNanos();
      requestPending = false;
    }
  }

  private final NtripClient client;
  private final IngestMeters meters;
  private final Runnable onChange;
  private final Map<Server, Entry> entries = new HashMap<>();

  /** The tables of the casters without patterns, by host and port. */
  private final Map<String, Entry> forRows = new HashMap<>();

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
      if (entry.isDue()) {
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
                      entry.askAgainIn(wait);
                    });
      }
    }
  }

  /** The same for the casters of these streams, unless patterns already fetch their tables. */
  void refreshRows(List<SourceUrl> streams, Duration period) {
    Map<String, Server> casters = new HashMap<>();
    for (SourceUrl stream : streams) {
      if (stream.server().scheme() != Server.Scheme.TCP && !entries.containsKey(stream.server())) {
        casters.putIfAbsent(stream.server().authority(), stream.server());
      }
    }
    forRows.keySet().retainAll(casters.keySet());
    casters.forEach(
        (authority, caster) -> {
          Entry entry = forRows.computeIfAbsent(authority, unused -> new Entry());
          if (entry.isDue()) {
            fetchRows(caster, entry, period);
          }
        });
  }

  private void fetchRows(Server caster, Entry entry, Duration period) {
    entry.requestPending = true;
    var unused =
        client
            .sourcetable(caster.withoutLogin())
            .exceptionallyCompose(
                failure ->
                    caster.credentials() != null && stateOf(failure) == LinkState.UNAUTHORIZED
                        ? client.sourcetable(caster)
                        : CompletableFuture.failedFuture(failure))
            .whenComplete(
                (table, failure) -> {
                  if (failure == null) {
                    entry.store(table);
                    onChange.run();
                  } else if (entry.lastFailure.isEmpty()) {
                    entry.lastFailure = describe(failure);
                    LOG.info(
                        "{}: no sourcetable to compare its streams with: {}",
                        caster.authority(),
                        entry.lastFailure);
                  }
                  entry.askAgainIn(period);
                });
  }

  /** Returns the stream's row in its caster's last sourcetable; null if there is none. */
  Sourcetable.@Nullable Stream rowOf(SourceUrl stream) {
    Entry entry = entries.getOrDefault(stream.server(), forRows.get(stream.server().authority()));
    return entry == null ? null : entry.rows.get(stream.mountpoint());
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
    entry.store(table);
    entry.lastFailure = "";
    entry.backoff.reset();
    onChange.run();
    return period;
  }

  private Duration failed(Entry entry, Throwable failure, MountpointPatterns pattern) {
    meters.sourcetableFailures.increment();
    String message = describe(failure);
    if (!message.equals(entry.lastFailure)) {
      entry.lastFailure = message;
      LOG.warn("{}: no sourcetable, and trying again: {}", pattern.caster(), message);
    }
    return entry.backoff.nextWait(ReconnectPolicy.after(stateOf(failure)));
  }

  private static String describe(Throwable failure) {
    return cause(failure) instanceof LinkFailure link
        ? link.detail()
        : String.valueOf(cause(failure));
  }

  private static LinkState stateOf(Throwable failure) {
    return cause(failure) instanceof LinkFailure link ? link.state() : LinkState.UNREACHABLE;
  }

  private static @Nullable Throwable cause(Throwable failure) {
    return failure instanceof CompletionException ? failure.getCause() : failure;
  }
}
