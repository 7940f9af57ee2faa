package io.epochwatch.qc.status;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.status.StationStatus.SignalStatus;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The last epoch's values by satellite and by signal. They are worked out only when asked for. */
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
  private @Nullable CheckedEpoch unread;
  private double maskDegrees;

  void epoch(CheckedEpoch checked, double maskDegrees) {
    this.unread = checked;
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
      count += satellite.satellite().charAt(0) == system.letter() ? 1 : 0;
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
    CheckedEpoch checked = unread;
    if (checked == null) {
      return;
    }
    unread = null;
    signals.clear();
    satellites.clear();
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      satellites.add(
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
