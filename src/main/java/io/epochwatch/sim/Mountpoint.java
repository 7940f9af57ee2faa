package io.epochwatch.sim;

/**
 * A named NTRIP stream that the {@link ReplayCaster} serves: either a live simulated station or a
 * recorded capture.
 */
public interface Mountpoint {
  String name();

  /** What the sourcetable says of it. */
  String description();

  /** Header lines for an NTRIP 2 answer, each with its line end. */
  default String headers() {
    return "";
  }

  /** Starts sending to a client whose request has been answered. */
  void serve(io.netty.channel.Channel client);
}
