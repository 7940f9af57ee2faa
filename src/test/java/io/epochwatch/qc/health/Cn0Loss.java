package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/** Lowers the C/N0 values of an epoch, to plant a fault in test data. */
final class Cn0Loss {
  private Cn0Loss() {}

  static Epoch of(Epoch epoch, ToDoubleFunction<Signal> lossDb) {
    return of(epoch, (satellite, signal) -> lossDb.applyAsDouble(signal));
  }

  static Epoch of(Epoch epoch, ToDoubleBiFunction<Satellite, Signal> lossDb) {
    EpochBuilder weaker = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        weaker
            .add(epoch, slot, row)
            .add(
                epoch.satellite(slot),
                signal,
                epoch.codeMeters(row),
                epoch.phaseCycles(row),
                epoch.dopplerHz(row),
                epoch.cn0DbHz(row) - lossDb.applyAsDouble(epoch.satellite(slot), signal),
                epoch.flags(row));
      }
    }
    return weaker.build(epoch.time(), epoch.arrivalMillis());
  }
}
