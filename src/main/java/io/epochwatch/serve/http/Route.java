package io.epochwatch.serve.http;

import java.util.function.Function;

/**
 * Assigns a handler to some paths of the {@link HttpServer}.
 *
 * @param segment a first path segment such as {@code api}, or a whole path, which takes precedence.
 *     It is empty for the root.
 */
public record Route(String segment, Kind kind, Function<Request, Response> handler) {
  /** Who may ask, and where the handler runs. */
  public enum Kind {
    /** Needs no token. The handler runs on the event loop, so it must not block. */
    PROBE,
    /** Needs no token. The handler runs on the route's own thread. */
    OPEN,
    /** Needs the token if one is set. The handler runs on the route's own thread. */
    GUARDED
  }
}
