package io.epochwatch.ntrip;

import io.epochwatch.station.LinkState;

/** Why a connection ended. The message is in plain words and holds no password. */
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

  /** This failure of a request that a proxy passed on, since it had denied a tunnel. */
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
