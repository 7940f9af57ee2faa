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

/** A station whose evidence a test dictates. What it is told holds until it is mended. */
public final class MadeUp {
  /** Noon in Europe, and night in the Pacific. */
  public static final long FIRST_ROUND = EvidenceWindows.of(GpsTime.parse("2025-03-04T11:00:00"));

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
  public DataOrigin realm = DataOrigin.LIVE;
  private DataFlow flow = DataFlow.STREAMING;
  private long stoppedRound;
  private final List<SymptomFlag> signs = new ArrayList<>();
  private final List<SatelliteAnomaly> anomalies = new ArrayList<>();

  public MadeUp(String name, double latitudeDegrees, double longitudeDegrees) {
    this.name = name;
    position = Geodetic.ofDegrees(latitudeDegrees, longitudeDegrees, 0).toEcef();
  }

  /** When a round's evidence is stored. */
  public static long millis(long round) {
    return Ingested.millis(EvidenceWindows.start(round)) + 500;
  }

  public MadeUp sign(String sign, String subject, long round, double size) {
    signs.add(new SymptomFlag(sign, subject, round, (float) size));
    return this;
  }

  public MadeUp problem(Cause cause, String subject, long round) {
    return sign(cause.key(), subject, round, Double.NaN);
  }

  public MadeUp jam(RadioBand band, long round) {
    return problem(Cause.CN0_DROP_BAND, band.name(), round).weaken(band, round);
  }

  public MadeUp fadeAll(long round) {
    BANDS.forEach(band -> weaken(band, round));
    return problem(Cause.CN0_DROP_ALL, "", round);
  }

  private MadeUp weaken(RadioBand band, long round) {
    return sign(SymptomFlag.BAND_LOST, band.name(), round, 8)
        .sign(SymptomFlag.FADE, band.name(), round, 8);
  }

  public MadeUp accuse(SatelliteFaultKind aspect, double size, boolean isNew) {
    anomalies.add(new SatelliteAnomaly(G25, aspect, (float) size, isNew));
    return this;
  }

  public MadeUp flow(DataFlow now, long round) {
    flow = now;
    stoppedRound = round;
    return this;
  }

  public void mend() {
    signs.clear();
    anomalies.clear();
    flow = flow == DataFlow.RECORDING ? flow : DataFlow.STREAMING;
  }

  public Evidence at(long round) {
    boolean down = flow == DataFlow.DOWN;
    SkySample sample =
        new SkySample(
            BANDS,
            true,
            List.copyOf(signs),
            new SatelliteAssessment(SKY, SKY, SKY, List.copyOf(anomalies)));
    int stoppedRounds = down || flow == DataFlow.FAILING ? (int) (round - stoppedRound) : 0;
    return new Evidence(
        realm, round, 18, position, caster, flow, stoppedRounds, down ? SkySample.NONE : sample);
  }
}
