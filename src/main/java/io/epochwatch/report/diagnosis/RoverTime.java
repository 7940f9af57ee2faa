package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StreamDiagnostics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts the epochs of an RTCM stream in which a rover could use it, by the decoder's {@link
 * RoverVerdict}. The {@code rover} grade rests on it.
 */
public final class RoverTime implements Consumer<CheckedEpoch> {
  private static final class Count {
    final RoverFault first;
    long epochs;

    Count(RoverFault first) {
      this.first = first;
    }
  }

  private final Map<RoverFault.Kind, Count> faults = new EnumMap<>(RoverFault.Kind.class);
  private boolean isStream;
  private boolean hadPosition;
  private long judgedEpochs;
  private int smoothedSystems;

  @Override
  public void accept(CheckedEpoch checked) {
    StreamDiagnostics stream = checked.signs();
    isStream |= stream.stationId() != StreamDiagnostics.NO_ID;
    hadPosition |= stream.positionHeard();
    RoverVerdict verdict = stream.rover();
    smoothedSystems |= verdict.smoothedSystems();
    judgedEpochs += verdict.judged() ? 1 : 0;
    RoverFault fault = verdict.streamFault();
    if (fault != null) {
      faults.computeIfAbsent(fault.kind(), kind -> new Count(fault)).epochs++;
    }
  }

  /** Whether any epoch came from RTCM. */
  public boolean isStream() {
    return isStream;
  }

  public boolean hadPosition() {
    return hadPosition;
  }

  public long judgedEpochs() {
    return judgedEpochs;
  }

  public long unusableEpochs() {
    return faults.values().stream().mapToLong(count -> count.epochs).sum();
  }

  /** The fault that spoilt most epochs; null if there was none. */
  public @Nullable RoverFault mainFault() {
    Count main = null;
    for (Count count : faults.values()) {
      main = main == null || count.epochs > main.epochs ? count : main;
    }
    return main == null ? null : main.first;
  }

  /** Whether the phases ran away from the codes, which would be taken for multipath. */
  public boolean hadDivergence() {
    return faults.containsKey(RoverFault.Kind.PHASE_LEAVES_CODE);
  }

  /** Whether the codes of any of these systems were ever flagged as smoothed. */
  public boolean wasSmoothed(List<GnssSystem> systems) {
    return systems.stream().anyMatch(system -> (smoothedSystems & 1 << system.ordinal()) != 0);
  }
}
