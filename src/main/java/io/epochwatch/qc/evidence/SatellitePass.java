package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one station remembers of one satellite while it is above 15° of elevation: whether it was
 * tracked, its range residual, its recent C/N0, and for how long it has looked faulty. {@link
 * SatelliteAnomalyDetector} uses it to notice a satellite that fails.
 */
final class SatellitePass implements State.Part {
  private static final EnumDictionary<RadioBand> BANDS = new EnumDictionary<>(RadioBand.class);

  /** The last window in which the satellite was high enough to be tested. */
  long window;

  // The range residual summed over the current window, and how it was measured.
  float driftMeters;
  boolean hasRangeChange;
  boolean singleBand;

  boolean wasPresent;
  boolean vanished;

  /**
   * Whether the code range has agreed with the model during this pass, so that an offset is new.
   */
  boolean codeMatchedModel;

  boolean scintillates;

  /** The number of consecutive windows with an anomaly. */
  int faultyWindows;

  /** By band; null until the band is first tested. */
  private final @Nullable SatelliteCn0Track[] powers =
      new SatelliteCn0Track[RadioBand.values().length];

  SatelliteCn0Track power(RadioBand band) {
    SatelliteCn0Track track = powers[band.ordinal()];
    if (track == null) {
      track = new SatelliteCn0Track();
      powers[band.ordinal()] = track;
    }
    return track;
  }

  boolean wasWeak() {
    return Arrays.stream(powers).anyMatch(track -> track != null && track.wasWeak());
  }

  void endWindow() {
    driftMeters = 0;
    hasRangeChange = false;
    singleBand = false;
  }

  @Override
  public void transfer(State state) {
    window = state.of(window);
    driftMeters = state.of(driftMeters);
    hasRangeChange = state.of(hasRangeChange);
    singleBand = state.of(singleBand);
    wasPresent = state.of(wasPresent);
    vanished = state.of(vanished);
    codeMatchedModel = state.of(codeMatchedModel);
    scintillates = state.of(scintillates);
    faultyWindows = state.of(faultyWindows);
    List<RadioBand> tested =
        Arrays.stream(RadioBand.values()).filter(band -> powers[band.ordinal()] != null).toList();
    for (RadioBand band : state.list(tested, RadioBand.L1, BANDS::transfer)) {
      power(band).transfer(state);
    }
  }
}
