package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.state.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a station saw when it surveyed its sky in a round. A station that could not have seen a
 * thing is no witness against it, so the sample also says what it was able to judge.
 *
 * @param bands on which it judges C/N0
 * @param measuresTec whether it has the two bands for that
 */
public record Sample(List<RadioBand> bands, boolean measuresTec, List<Sign> signs, SkyReport sky) {
  /** Of a station that is silent, late, wrongly dated, frozen or mixed with another. */
  public static final Sample NONE = new Sample(List.of(), false, List.of(), SkyReport.NONE);

  public @Nullable Sign sign(String name, String subject) {
    for (Sign sign : signs) {
      if (sign.name().equals(name) && sign.subject().equals(subject)) {
        return sign;
      }
    }
    return null;
  }

  static Sample transfer(State state, Sample value) {
    return new Sample(
        state.list(value.bands, RadioBand.L1, State::of),
        state.of(value.measuresTec),
        state.list(value.signs, Sign.BLANK, Sign::transfer),
        SkyReport.transfer(state, value.sky));
  }
}
