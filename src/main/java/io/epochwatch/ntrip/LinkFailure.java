package io.epochwatch.ntrip;

import io.epochwatch.station.LinkState;

/**
 * The reason why a connection to a caster failed or ended: the {@link LinkState} to report, and a
 * message for the operator. The message never contains a password.
 */
public final class LinkFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final LinkState state;
  private final boolean blamesVersion;

  public LinkFailure(LinkState state, String detail) {
    this(state, detail, false);
  }

  LinkFailure(LinkState state, String detail, boolean blamesVersion) {
    super(detail, null, false, false);
    this.state = state;
    this.blamesVersion = blamesVersion;
  }

  static LinkFailure badResponse(String detail) {
    return new LinkFailure(LinkState.BAD_RESPONSE, detail);
  }

  /** Returns this failure with its message prefixed by the proxy's earlier refusal of a tunnel. */
  LinkFailure after(LinkFailure deniedTunnel) {
    boolean eitherOne = state == LinkState.FORBIDDEN || state == LinkState.BAD_RESPONSE;
    String words =
        eitherOne ? detail().replaceFirst("^the caster", "the proxy or the caster") : detail();
    String advice =
        state == LinkState.BAD_RESPONSE
                || state == LinkState.CLOSED
                || state == LinkState.UNREACHABLE
            ? "; NTRIP 1 is not HTTP, and may need the tunnel"
            : "";
    return new LinkFailure(
        state, deniedTunnel.detail() + ", and without one " + words + advice, blamesVersion);
  }

  public LinkState state() {
    return state;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  /** Whether a request in the other NTRIP version might fare better. */
  boolean blamesVersion() {
    return blamesVersion;
  }
}
