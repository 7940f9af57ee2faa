package io.epochwatch.network.detection;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SatelliteAnomaly;
import io.epochwatch.qc.evidence.SatelliteAssessment;
import io.epochwatch.qc.evidence.SatelliteFaultKind;
import io.epochwatch.qc.evidence.SkySample;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A fake station whose evidence a test sets directly. Its faults last until {@link #mend} is
 * called.
 */
public final class ScriptedStation {
  /** Noon in Europe, and night in the Pacific. */
  public static final long FIRST_WINDOW = EvidenceWindows.of(GpsTime.parse("2025-03-04T11:00:00"));

  public static final Satellite G25 = Satellite.parse("G25");

  private static final List<RadioBand> BANDS = List.of(RadioBand.L1, RadioBand.L2, RadioBand.L5);
  private static final BitSet SKY = new BitSet();

  static {
    for (int index = G25.index() % 6; index < 4 * Satellite.MAX_NUMBER; index += 6) {
      SKY.set(index);
    }
  }

  public final String name;
  public final Vector3 position;
  public String caster = "caster";
  public DataOrigin origin = DataOrigin.LIVE;
  private DataFlow flow = DataFlow.STREAMING;
  private long stoppedWindow;
  private final List<SymptomFlag> flags = new ArrayList<>();
  private final List<SatelliteAnomaly> anomalies = new ArrayList<>();

  public ScriptedStation(String name, double latitudeDegrees, double longitudeDegrees) {
    this.name = name;
    position = Geodetic.ofDegrees(latitudeDegrees, longitudeDegrees, 0).toEcef();
  }

  /** Returns the broker's timestamp for a window's evidence. */
  public static long millis(long window) {
    return IngestedStation.millis(EvidenceWindows.start(window)) + 500;
  }

  public ScriptedStation flag(String flag, String subject, long window, double size) {
    flags.add(new SymptomFlag(flag, subject, window, (float) size));
    return this;
  }

  public ScriptedStation problem(Cause cause, String subject, long window) {
    return flag(cause.key(), subject, window, Double.NaN);
  }

  public ScriptedStation jam(RadioBand band, long window) {
    return problem(Cause.CN0_DROP_BAND, band.name(), window).weaken(band, window);
  }

  public ScriptedStation fadeAll(long window) {
    BANDS.forEach(band -> weaken(band, window));
    return problem(Cause.CN0_DROP_ALL, "", window);
  }

  private ScriptedStation weaken(RadioBand band, long window) {
    return flag(SymptomFlag.BAND_LOST, band.name(), window, 8)
        .flag(SymptomFlag.FADE, band.name(), window, 8);
  }

  public ScriptedStation addAnomaly(SatelliteFaultKind faultKind, double size, boolean isNew) {
    anomalies.add(new SatelliteAnomaly(G25, faultKind, (float) size, isNew));
    return this;
  }

  public ScriptedStation flow(DataFlow now, long window) {
    flow = now;
    stoppedWindow = window;
    return this;
  }

  public void mend() {
    flags.clear();
    anomalies.clear();
    flow = flow == DataFlow.RECORDING ? flow : DataFlow.STREAMING;
  }

  public Evidence at(long window) {
    boolean down = flow == DataFlow.DOWN;
    SkySample sample =
        new SkySample(
            BANDS,
            true,
            List.copyOf(flags),
            new SatelliteAssessment(SKY, SKY, SKY, List.copyOf(anomalies)));
    int stoppedWindows = down || flow == DataFlow.FAILING ? (int) (window - stoppedWindow) : 0;
    return new Evidence(
        origin, window, 18, position, caster, flow, stoppedWindows, down ? SkySample.NONE : sample);
  }
}
