package io.epochwatch.serve.http;

import io.netty.channel.Channel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The open connections and the bytes that wait for each. Past a limit, the one that has been idle
 * longest goes, so slow clients can shut out nobody. Used on the one event loop only.
 */
final class Clients {
  static final int MAX_CONNECTIONS = 256;

  private static final long MAX_UNSENT_BYTES = 96L << 20;

  /** In the order of their last activity. */
  private final Map<Channel, Integer> unsentBytes = new LinkedHashMap<>();

  private long totalBytes;

  /** A connection has opened, or has been given an answer, or has taken it. */
  void active(Channel channel, int bytes) {
    remove(channel);
    if (!channel.isActive()) {
      return;
    }
    if (unsentBytes.size() >= MAX_CONNECTIONS) {
      evict(unsentBytes.keySet().iterator().next());
    }
    if (totalBytes + bytes > MAX_UNSENT_BYTES) {
      for (Channel other : List.copyOf(unsentBytes.keySet())) {
        if (totalBytes + bytes > MAX_UNSENT_BYTES && unsentBytes.getOrDefault(other, 0) > 0) {
          evict(other);
        }
      }
    }
    unsentBytes.put(channel, bytes);
    totalBytes += bytes;
  }

  void remove(Channel channel) {
    Integer bytes = unsentBytes.remove(channel);
    totalBytes -= bytes == null ? 0 : bytes;
  }

  private void evict(Channel channel) {
    remove(channel);
    ClientConnection.close(channel);
  }
}
