package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What a station remembers of a satellite while that stands high. */
final class SatellitePass implements State.Part {
  private static final EnumDictionary<RadioBand> BANDS = new EnumDictionary<>(RadioBand.class);

  /** The last in which it stood high. */
  long round;

  // Of the round in progress.
  float driftMeters;
  boolean tied;
  boolean singleBand;

  boolean wasPresent;
  boolean vanished;
  boolean wasInPlace;
  boolean scintillates;

  /** For how long it has had an anomaly without a break. */
  int faultyRounds;

  private final Map<RadioBand, SatelliteCn0Track> powers = new EnumMap<>(RadioBand.class);

  SatelliteCn0Track power(RadioBand band) {
    return powers.computeIfAbsent(band, unknown -> new SatelliteCn0Track());
  }

  boolean wasWeak() {
    return powers.values().stream().anyMatch(SatelliteCn0Track::wasWeak);
  }

  void endRound() {
    driftMeters = 0;
    tied = false;
    singleBand = false;
  }

  @Override
  public void transfer(State state) {
    round = state.of(round);
    driftMeters = state.of(driftMeters);
    tied = state.of(tied);
    singleBand = state.of(singleBand);
    wasPresent = state.of(wasPresent);
    vanished = state.of(vanished);
    wasInPlace = state.of(wasInPlace);
    scintillates = state.of(scintillates);
    faultyRounds = state.of(faultyRounds);
    for (RadioBand band : state.list(List.copyOf(powers.keySet()), RadioBand.L1, BANDS::transfer)) {
      power(band).transfer(state);
    }
  }
}
