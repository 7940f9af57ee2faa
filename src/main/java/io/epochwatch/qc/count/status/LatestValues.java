package io.epochwatch.qc.count.status;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.MultipathRows;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The direction, C/N0 and multipath of each satellite and signal at the latest epoch of its system,
 * for the station's status. Epochs can come more often than a status is built, so this class only
 * keeps a reference to the epoch and computes the values on demand.
 */
final class LatestValues implements State.Part {
  private static final class SignalValues implements State.Part {
    final Mean cn0DbHz = new Mean();
    final Mean shortMeters = new Mean();
    final Mean longMeters = new Mean();
    int satellites;

    @Override
    public void transfer(State state) {
      cn0DbHz.transfer(state);
      shortMeters.transfer(state);
      longMeters.transfer(state);
      satellites = state.of(satellites);
    }
  }

  /** The parts of a {@link CheckedEpoch} from which the values are computed. */
  private record Source(Epoch epoch, Sky sky, MultipathRows multipath) {}

  private final SignalMap<SignalValues> signals = new SignalMap<>(SignalValues::new);
  private List<SatelliteStatus> satellites = new ArrayList<>();

  /** By system, the latest epoch if its values have not been computed yet. */
  private final @Nullable Source[] unread = new Source[GnssSystem.ALL.size()];

  private double maskDegrees;

  void epoch(CheckedEpoch checked, double maskDegrees) {
    Source latest = new Source(checked.epoch(), checked.sky(), checked.multipath());
    for (GnssSystem system : GnssSystem.ALL) {
      if (checked.schedule().isScheduled(system)) {
        if (unread[system.ordinal()] == null) {
          forget(system);
        }
        unread[system.ordinal()] = latest;
      }
    }
    this.maskDegrees = maskDegrees;
  }

  List<SatelliteStatus> satellites() {
    read();
    return List.copyOf(satellites);
  }

  int satellitesOf(GnssSystem system) {
    read();
    int count = 0;
    for (SatelliteStatus satellite : satellites) {
      count += systemOf(satellite) == system ? 1 : 0;
    }
    return count;
  }

  SignalStatus signal(Signal signal) {
    read();
    SignalValues values = Objects.requireNonNullElseGet(signals.find(signal), SignalValues::new);
    return new SignalStatus(
        signal.code(),
        values.satellites,
        Decimals.roundOrNull(values.cn0DbHz.value(), 1),
        Decimals.roundOrNull(values.shortMeters.value(), 3),
        Decimals.roundOrNull(values.longMeters.value(), 3));
  }

  private void read() {
    for (GnssSystem system : GnssSystem.ALL) {
      Source source = unread[system.ordinal()];
      if (source != null) {
        unread[system.ordinal()] = null;
        read(system, source);
      }
    }
  }

  private void forget(GnssSystem system) {
    signals.removeIf(signal -> signal.system() == system);
    satellites.removeIf(satellite -> systemOf(satellite) == system);
  }

  private void read(GnssSystem system, Source source) {
    int place = 0;
    while (place < satellites.size() && systemOf(satellites.get(place)).compareTo(system) < 0) {
      place++;
    }
    Epoch epoch = source.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() != system) {
        continue;
      }
      satellites.add(
          place++,
          new SatelliteStatus(
              epoch.satellite(slot).toString(),
              Decimals.roundOrNull(source.sky().azimuthDegrees(slot), 1),
              Decimals.roundOrNull(source.sky().elevationDegrees(slot), 1),
              Decimals.roundOrNull(epoch.strongestDbHz(slot), 1),
              Decimals.roundOrNull(source.multipath().shortMeters(epoch.firstRow(slot)), 3)));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        SignalValues values = signals.get(epoch.signal(row));
        values.satellites++;
        if (!(source.sky().judgedElevationDegrees(slot) < maskDegrees)) {
          values.cn0DbHz.add(epoch.cn0DbHz(row));
          values.shortMeters.add(source.multipath().shortMeters(row));
          values.longMeters.add(source.multipath().longMeters(row));
        }
      }
    }
  }

  @Override
  public void transfer(State state) {
    read();
    signals.transfer(state);
    satellites =
        state.list(
            satellites, new SatelliteStatus("", null, null, null, null), LatestValues::satellite);
  }

  private static GnssSystem systemOf(SatelliteStatus status) {
    return Objects.requireNonNull(GnssSystem.ofLetter(status.satellite().charAt(0)));
  }

  private static SatelliteStatus satellite(State state, SatelliteStatus value) {
    return new SatelliteStatus(
        state.of(value.satellite()),
        thousandths(state, value.azimuthDegrees()),
        thousandths(state, value.elevationDegrees()),
        thousandths(state, value.cn0DbHz()),
        thousandths(state, value.multipathMeters()));
  }

  private static @Nullable Double thousandths(State state, @Nullable Double value) {
    return state.optional(value, 0.0, (to, present) -> to.of(Math.round(present * 1000)) / 1000.0);
  }
}
