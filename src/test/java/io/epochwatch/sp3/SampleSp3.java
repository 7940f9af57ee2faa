package io.epochwatch.sp3;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;

/**
 * Test helper that writes SP3 files from broadcast ephemerides, so that a test knows the true orbit
 * between the epochs.
 */
public final class SampleSp3 {
  private SampleSp3() {}

  /** In GPS time, from one ephemeris of each satellite. */
  public static String of(List<? extends Ephemeris> orbits, GpsTime start, int epochs, int step) {
    return of(orbits, start, epochs, step, "GPS", 0);
  }

  /** The dates are those of a clock that is so many seconds ahead of GPS time. */
  static String of(
      List<? extends Ephemeris> orbits,
      GpsTime start,
      int epochs,
      int step,
      String timeSystem,
      int aheadSeconds) {
    StringBuilder text = new StringBuilder();
    text.append(
        String.format(
            Locale.ROOT,
            "#dP%s %7d ORBIT IGS20 FIT TEST\n",
            date(start.plusSeconds(aheadSeconds)),
            epochs));
    text.append("%c M  cc " + timeSystem + " ccc cccc\n%c cc cc ccc ccc cccc\n/* made up\n");
    for (int epoch = 0; epoch < epochs; epoch++) {
      GpsTime time = start.plusSeconds(epoch * step);
      text.append("*  " + date(time.plusSeconds(aheadSeconds)) + "\n");
      for (Ephemeris orbit : orbits) {
        SatelliteState state = Orbits.state(orbit, time);
        Vector3 km = state.position().times(1e-3);
        double relativity =
            -2 * state.position().dot(state.velocity()) / Math.pow(Physics.SPEED_OF_LIGHT, 2);
        text.append(
            String.format(
                Locale.ROOT,
                "P%s%14.6f%14.6f%14.6f%14.6f\n",
                orbit.satellite(),
                km.x(),
                km.y(),
                km.z(),
                (state.clockSeconds() - relativity) * 1e6));
      }
    }
    return text.append("EOF\n").toString();
  }

  private static String date(GpsTime time) {
    LocalDateTime t = time.toDateTime();
    return String.format(
        Locale.ROOT,
        "%4d %2d %2d %2d %2d %2d.00000000",
        t.getYear(),
        t.getMonthValue(),
        t.getDayOfMonth(),
        t.getHour(),
        t.getMinute(),
        t.toLocalTime().toSecondOfDay() % 60);
  }
}
