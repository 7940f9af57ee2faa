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
