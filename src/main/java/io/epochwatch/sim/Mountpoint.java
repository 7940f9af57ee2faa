package io.epochwatch.sim;

/** A stream that the {@link ReplayCaster} offers. */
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
