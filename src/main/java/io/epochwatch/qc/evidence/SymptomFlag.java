package io.epochwatch.qc.evidence;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.state.State;

/**
 * A symptom that affects a whole station, as it reports it every 30 s in its {@link Evidence}: a
 * health problem, a weak band or an ionospheric effect. The incident rules search for stations that
 * raise the same flag at the same time.
 *
 * @param name the key of a problem's {@link Cause}, or one of the constants of this class
 * @param subject the problem's subject, a band, or empty
 * @param sinceWindow the window in which the symptom began
 * @param size in the unit that the constant gives; NaN for a health problem
 */
public record SymptomFlag(String name, String subject, long sinceWindow, float size) {

  /**
   * The health monitor reports the band as weak or gone. The size is the drop in dB, or NaN if the
   * band is gone.
   */
  public static final String BAND_LOST = "band_lost";

  /**
   * The band is weaker on all satellites, though perhaps too little for a health problem. The size
   * is in dB.
   */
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
