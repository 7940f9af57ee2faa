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
public record SkySample(
    List<RadioBand> bands, boolean measuresTec, List<SymptomFlag> flags, SatelliteAssessment sky) {
  /** Of a station that is silent, late, wrongly dated, frozen or mixed with another. */
  public static final SkySample NONE =
      new SkySample(List.of(), false, List.of(), SatelliteAssessment.NONE);

  public @Nullable SymptomFlag flag(String name, String subject) {
    for (SymptomFlag flag : flags) {
      if (flag.name().equals(name) && flag.subject().equals(subject)) {
        return flag;
      }
    }
    return null;
  }

  static SkySample transfer(State state, SkySample value) {
    return new SkySample(
        state.list(value.bands, RadioBand.L1, State::of),
        state.of(value.measuresTec),
        state.list(value.flags, SymptomFlag.BLANK, SymptomFlag::transfer),
        SatelliteAssessment.transfer(state, value.sky));
  }
}
