package io.epochwatch.serve.http;

import java.util.function.Function;

/**
 * What answers the paths that begin with one segment, or one whole path, which goes first. The
 * root's segment is empty.
 */
public record Route(String segment, Kind kind, Function<Request, Response> handler) {
  /** Who may ask, and where the handler runs. */
  public enum Kind {
    /** Open to all and answered on the event loop, so it must not block. */
    PROBE,
    /** Open to all, on a thread of the route's own. */
    OPEN,
    /** Needs the token if one is set, on a thread of the route's own. */
    GUARDED
  }
}
