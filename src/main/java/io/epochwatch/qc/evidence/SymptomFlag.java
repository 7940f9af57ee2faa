package io.epochwatch.qc.evidence;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.state.State;

/**
 * Something that is amiss at a station as a whole.
 *
 * @param name the key of a problem's {@link Cause}, or one of the constants here
 * @param subject a problem's subject, a band, or empty
 * @param sinceWindow when it began
 * @param size as the constants say; NaN for a problem
 */
public record SymptomFlag(String name, String subject, long sinceWindow, float size) {
  /** The station's health says that the band is weak or gone. The size is in dB, NaN if gone. */
  public static final String BAND_LOST = "band_lost";

  /** The band is weaker on all satellites, perhaps by too little for a problem. In dB. */
  public static final String FADE = "fade";

  /** TEC has grown along all paths at once. The size is the vertical rate in TECU per minute. */
  public static final String TEC_JUMP = "tec_jump";

  /** TEC varies from path to path. The size is the station's ROTI in TECU per minute. */
  public static final String IRREGULAR = "irregular";

  static final SymptomFlag BLANK = new SymptomFlag("", "", 0, 0);

  public boolean is(Cause cause) {
    return name.equals(cause.key());
  }

  static SymptomFlag transfer(State state, SymptomFlag value) {
    return new SymptomFlag(
        state.of(value.name),
        state.of(value.subject),
        state.of(value.sinceWindow),
        state.of(value.size));
  }
}
