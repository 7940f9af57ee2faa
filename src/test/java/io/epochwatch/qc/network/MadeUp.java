package io.epochwatch.qc.network;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.Anomaly;
import io.epochwatch.qc.evidence.Aspect;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.Flow;
import io.epochwatch.qc.evidence.Rounds;
import io.epochwatch.qc.evidence.Sample;
import io.epochwatch.qc.evidence.Sign;
import io.epochwatch.qc.evidence.SkyReport;
import io.epochwatch.qc.incident.Realm;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A station whose evidence a test dictates. What it is told holds until it is mended. */
public final class MadeUp {
  /** Noon in Europe, and night in the Pacific. */
  public static final long FIRST_ROUND = Rounds.of(GpsTime.parse("2025-03-04T11:00:00"));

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
  public Realm realm = Realm.LIVE;
  private Flow flow = Flow.STREAMING;
  private long stoppedRound;
  private final List<Sign> signs = new ArrayList<>();
  private final List<Anomaly> anomalies = new ArrayList<>();

  public MadeUp(String name, double latitudeDegrees, double longitudeDegrees) {
    this.name = name;
    position = Geodetic.ofDegrees(latitudeDegrees, longitudeDegrees, 0).toEcef();
  }

  /** When a round's evidence is stored. */
  public static long millis(long round) {
    return Ingested.millis(Rounds.start(round)) + 500;
  }

  public MadeUp sign(String sign, String subject, long round, double size) {
    signs.add(new Sign(sign, subject, round, (float) size));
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
    return sign(Sign.BAND_LOST, band.name(), round, 8).sign(Sign.FADE, band.name(), round, 8);
  }

  public MadeUp accuse(Aspect aspect, double size, boolean isNew) {
    anomalies.add(new Anomaly(G25, aspect, (float) size, isNew));
    return this;
  }

  public MadeUp flow(Flow now, long round) {
    flow = now;
    stoppedRound = round;
    return this;
  }

  public void mend() {
    signs.clear();
    anomalies.clear();
    flow = flow == Flow.RECORDING ? flow : Flow.STREAMING;
  }

  public Evidence at(long round) {
    boolean down = flow == Flow.DOWN;
    Sample sample =
        new Sample(
            BANDS, true, List.copyOf(signs), new SkyReport(SKY, SKY, SKY, List.copyOf(anomalies)));
    int stoppedRounds = down || flow == Flow.FAILING ? (int) (round - stoppedRound) : 0;
    return new Evidence(
        realm, round, 18, position, caster, flow, stoppedRounds, down ? Sample.NONE : sample);
  }
}
