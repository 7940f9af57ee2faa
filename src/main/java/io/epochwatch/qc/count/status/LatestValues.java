package io.epochwatch.qc.count.status;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.measure.result.CheckedEpoch;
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

  private final SignalMap<SignalValues> signals = new SignalMap<>(SignalValues::new);
  private List<SatelliteStatus> satellites = new ArrayList<>();

  /** By system, the latest epoch if its values have not been computed yet. */
  private final @Nullable CheckedEpoch[] unread = new CheckedEpoch[GnssSystem.ALL.size()];

  private double maskDegrees;

  void epoch(CheckedEpoch checked, double maskDegrees) {
    for (GnssSystem system : GnssSystem.ALL) {
      if (checked.schedule().isScheduled(system)) {
        unread[system.ordinal()] = checked;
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
      CheckedEpoch checked = unread[system.ordinal()];
      if (checked != null) {
        unread[system.ordinal()] = null;
        read(system, checked);
      }
    }
  }

  private void read(GnssSystem system, CheckedEpoch checked) {
    signals.removeIf(signal -> signal.system() == system);
    satellites.removeIf(satellite -> systemOf(satellite) == system);
    int place = 0;
    while (place < satellites.size() && systemOf(satellites.get(place)).compareTo(system) < 0) {
      place++;
    }
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() != system) {
        continue;
      }
      satellites.add(
          place++,
          new SatelliteStatus(
              epoch.satellite(slot).toString(),
              Decimals.roundOrNull(checked.sky().azimuthDegrees(slot), 1),
              Decimals.roundOrNull(checked.sky().elevationDegrees(slot), 1),
              Decimals.roundOrNull(checked.strongestDbHz(slot), 1),
              Decimals.roundOrNull(checked.multipath().shortMeters(epoch.firstRow(slot)), 3)));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        SignalValues values = signals.get(epoch.signal(row));
        values.satellites++;
        if (!(checked.judgedElevationDegrees(slot) < maskDegrees)) {
          values.cn0DbHz.add(epoch.cn0DbHz(row));
          values.shortMeters.add(checked.multipath().shortMeters(row));
          values.longMeters.add(checked.multipath().longMeters(row));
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
