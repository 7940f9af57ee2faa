package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.state.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The symptoms that a station observed in one 30 s window, such as a weak band or a faulty
 * satellite. It is the part of its {@link Evidence} that is compared with other stations' to find
 * shared faults. The sample also says what the station was able to measure, so that the network
 * engine does not count it as unaffected by a fault that it could not have seen.
 *
 * @param bands the bands on which the station can detect a C/N0 drop
 * @param measuresTec whether it has the two bands that are needed to measure TEC
 * @param flags the symptoms of the station as a whole
 * @param sky its assessment of each satellite
 */
public record SkySample(
    List<RadioBand> bands, boolean measuresTec, List<SymptomFlag> flags, SatelliteAssessment sky) {

  /**
   * The empty sample, for a station that is silent, late, wrongly dated, frozen or mixed with
   * another.
   */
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
