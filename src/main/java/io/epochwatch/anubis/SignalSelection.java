package io.epochwatch.anubis;

import io.epochwatch.anubis.config.SystemFilter;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.header.ObservationType;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Removes the satellites, observation types and navigation messages that an Anubis configuration
 * excludes in its per-system elements, such as {@code <gps>}. It sits between the file reader and
 * the engine, and applies one {@link SystemFilter} for each system.
 */
final class SignalSelection implements Consumer<StationRecord> {

  /** Set in every computed entry of {@link #kinds}, so that zero means "not computed yet". */
  private static final int DECIDED = 1 << 4;

  private final Map<GnssSystem, SystemFilter> filters;
  private final TypeNames names;
  private final Consumer<StationRecord> out;
  private final EpochBuilder builder = new EpochBuilder();
  private final boolean[] dropped = new boolean[Satellite.COUNT];

  /** For each signal, a bit for each kind of observation that is kept. */
  private final int[] kinds = new int[Signal.COUNT];

  private final Set<GnssSystem> received = EnumSet.noneOf(GnssSystem.class);
  private boolean dropsObservations;

  SignalSelection(
      Map<GnssSystem, SystemFilter> filters, TypeNames names, Consumer<StationRecord> out) {
    this.filters = filters;
    this.names = names;
    this.out = out;
    for (Map.Entry<GnssSystem, SystemFilter> filter : filters.entrySet()) {
      dropsObservations |= filter.getValue().dropsObservations();
      for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
        Satellite satellite = Satellite.of(filter.getKey(), number);
        dropped[satellite.index()] = !filter.getValue().keeps(satellite);
      }
    }
  }

  /** Whether any observation of the system reached this filter. */
  boolean hasReceived(GnssSystem system) {
    return received.contains(system);
  }

  boolean keeps(Ephemeris ephemeris) {
    SystemFilter filter = filters.get(ephemeris.satellite().system());
    return filter == null || (!dropped[ephemeris.satellite().index()] && filter.keeps(ephemeris));
  }

  @Override
  public void accept(StationRecord record) {
    if (dropsObservations && record instanceof Epoch epoch) {
      out.accept(selected(epoch));
    } else if (!(record instanceof Ephemeris ephemeris) || keeps(ephemeris)) {
      out.accept(record);
    }
  }

  private Epoch selected(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      received.add(satellite.system());
      if (dropped[satellite.index()]) {
        continue;
      }
      builder.channel(satellite, epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        int kept = kinds(epoch.signal(row));
        double code = value(kept, ObservationType.Kind.CODE, epoch.codeMeters(row));
        double phase = value(kept, ObservationType.Kind.PHASE, epoch.phaseCycles(row));
        double doppler = value(kept, ObservationType.Kind.DOPPLER, epoch.dopplerHz(row));
        double strength = value(kept, ObservationType.Kind.STRENGTH, epoch.cn0DbHz(row));
        if (!(Double.isNaN(code)
            && Double.isNaN(phase)
            && Double.isNaN(doppler)
            && Double.isNaN(strength))) {
          int flags = Double.isNaN(phase) ? 0 : epoch.flags(row);
          builder.add(satellite, epoch.signal(row), code, phase, doppler, strength, flags);
        }
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }

  private static double value(int kept, ObservationType.Kind kind, double value) {
    return (kept >> kind.ordinal() & 1) != 0 ? value : Double.NaN;
  }

  private int kinds(Signal signal) {
    if (kinds[signal.index()] == 0) {
      SystemFilter filter = filters.get(signal.system());
      int kept = DECIDED;
      for (ObservationType.Kind kind :
          EnumSet.range(ObservationType.Kind.CODE, ObservationType.Kind.STRENGTH)) {
        if (filter == null || filter.keeps(names.of(kind, signal), signal)) {
          kept |= 1 << kind.ordinal();
        }
      }
      kinds[signal.index()] = kept;
    }
    return kinds[signal.index()];
  }
}
