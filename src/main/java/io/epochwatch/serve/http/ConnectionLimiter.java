package io.epochwatch.serve.http;

import io.netty.channel.Channel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Limits the number of open HTTP connections and the response bytes that wait for them. Past a
 * limit it closes the connection that has been idle longest, so that slow clients cannot lock
 * others out. It is used only on the server's one event loop.
 */
final class ConnectionLimiter {
  static final int MAX_CONNECTIONS = 256;

  private static final long MAX_UNSENT_BYTES = 96L << 20;

  /** The unsent bytes of each connection, with the one that has been idle longest first. */
  private final Map<Channel, Integer> unsentBytes = new LinkedHashMap<>();

  private long totalBytes;

  /** Records that a connection has opened, has a response of this size to read, or has read it. */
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
