package io.epochwatch.qc.slip;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.geometry.Sky;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;

/** Finds slips from the receiver's flags and from jumps of the geometry-free phase. */
public final class SlipDetector implements State.Part {
  private static final double GEOMETRY_FREE_LIMIT_METERS = 0.1;

  private record Phase(Satellite satellite, Signal signal, double meters) {}

  private List<Phase> previous = List.of();

  /** Judges the next epoch, which must be later than the last. */
  public Continuity check(Epoch epoch, Sky sky) {
    Continuity continuity = new Continuity(epoch, 0);
    List<Phase> current = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      List<Slip.Size> sizes = new ArrayList<>();
      double firstChange = Double.NaN;
      boolean flagged = false;
      boolean detected = false;
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        double meters = epoch.phaseCycles(row) * signal.wavelengthMeters(epoch.channel(slot));
        if (Double.isNaN(meters) || epoch.halfCycle(row)) {
          continue;
        }
        current.add(new Phase(satellite, signal, meters));
        double change = meters - previousMeters(satellite, signal);
        firstChange = Double.isNaN(firstChange) ? change : firstChange;
        boolean jumped = Math.abs(change - firstChange) > GEOMETRY_FREE_LIMIT_METERS;
        boolean lost = epoch.lostLock(row) && !Double.isNaN(change);
        if (jumped || lost) {
          sizes.add(new Slip.Size(signal, null));
        }
        flagged |= lost;
        detected |= jumped;
        continuity.accept(row, epoch.phaseCycles(row), jumped || lost || Double.isNaN(change));
      }
      if (!sizes.isEmpty()) {
        findings.add(new Slip(epoch.time(), satellite, sizes, flagged, detected));
      }
    }
    previous = current;
    continuity.report(findings);
    return continuity;
  }

  /** The data has stopped: settles what waits for a next epoch. */
  public List<Finding> flush() {
    return List.of();
  }

  private double previousMeters(Satellite satellite, Signal signal) {
    for (Phase phase : previous) {
      if (phase.satellite.equals(satellite) && phase.signal.equals(signal)) {
        return phase.meters;
      }
    }
    return Double.NaN;
  }

  @Override
  public void transfer(State state) {
    Satellite any = Satellite.ofIndex(0);
    previous =
        state.list(
            previous,
            new Phase(any, Signal.of(any.system(), "1C"), 0),
            (s, p) -> new Phase(s.of(p.satellite), s.of(p.signal), s.of(p.meters)));
  }
}
