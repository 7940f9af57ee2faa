package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The slip detector's state for one satellite: a {@link SignalTrack} per signal, and two Kalman
 * filters that predict the changes of its range and of its ionospheric delay.
 *
 * <p>At each epoch it takes the observations ({@link #observe}), makes its predictions ({@link
 * #predict}) and fills the {@link StepEquations} that are tested for slips ({@link #load}). It then
 * either updates its filters ({@link #learn}) or moves on without an update ({@link #skip}).
 */
final class SatelliteTrack implements State.Part {

  /**
   * Inflates the variance of the mean code, since a satellite's codes share much of their
   * multipath.
   */
  private static final double CODE_CORRELATION = 2;

  /**
   * The second derivative of the troposphere model's error, in m/s², is taken as this value divided
   * by (elevation + offset)³, with the angles in degrees.
   */
  private static final double TROPOSPHERE_CURVATURE = 0.003;

  private static final double CURVATURE_OFFSET_DEGREES = 2; // Keeps it finite at the horizon.

  /** About how long a low satellite takes to rise by a degree. */
  private static final double SECONDS_PER_DEGREE = 100;

  /**
   * Inflates the variance of a missing phase's extrapolation, whose errors are correlated in time.
   */
  private static final double CARRY_CORRELATION = 2;

  private static final double FASTEST_METERS_PER_SECOND = 2e4; // Beyond any orbit and drift.

  final Satellite satellite;
  final TrendFilter range = new TrendFilter(TrendModel.RANGE);
  final TrendFilter ionosphere = new TrendFilter(TrendModel.IONOSPHERE);
  final ModelledRange model = new ModelledRange();
  SignalTrack[] signals = new SignalTrack[0];
  private int channel = Signal.NO_CHANNEL;
  private long lastNanos;

  /** The range's mean rate in the last step, receiver clock included; NaN before it. */
  private float rateMetersPerSecond = Float.NaN;

  /** The phase change that the receiver's clock and movement caused since {@link #lastTime()}. */
  double receiverPhaseMeters;

  private double receiverCodeMeters;
  private double receiverVariance;

  /** A jump at the last epoch that has yet to be classified, or null. */
  @Nullable PendingSlip pending;

  /** How many epochs in a row had a jump. */
  int jumpRun;

  // The fields below describe the current epoch only, and are not stored in snapshots.
  int slot = -1;
  EpochInterval interval = EpochInterval.of(0, 0);

  /**
   * Whether the satellite was missing from the station's last epoch. It then cannot vote on the
   * clock.
   */
  boolean returned;

  /** Whether the satellite missed an epoch at which its system was due. */
  private boolean interrupted;

  double predictedRangeMeters;
  double predictedIonosphereMeters;
  private double rangeVariance;
  double ionosphereVariance;

  SatelliteTrack(Satellite satellite, GpsTime time) {
    this.satellite = satellite;
    this.lastNanos = time.nanos();
  }

  /** The time of the last epoch that was passed to {@link #predict}. */
  GpsTime lastTime() {
    return new GpsTime(lastNanos);
  }

  /**
   * Takes this epoch's observations.
   *
   * @param spacing the time since the station's last epoch
   * @param every the interval of this satellite's system, in intervals of the station
   */
  void observe(Epoch epoch, int newSlot, EpochInterval spacing, int every) {
    slot = newSlot;
    double seconds = (epoch.time().nanos() - lastNanos) * 1e-9;
    returned = seconds > spacing.seconds();
    interval = returned ? EpochInterval.of(seconds, every * spacing.usualSeconds()) : spacing;

    interrupted = returned && (every == 1 || interval.spansGap());
    if (epoch.channel(slot) != channel) {
      channel = epoch.channel(slot);
      signals = new SignalTrack[0];
      pending = null;
    }
    int next = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      Signal signal = epoch.signal(row);
      while (next < signals.length && signals[next].signal.index() < signal.index()) {
        signals[next++].miss();
      }
      boolean known = next < signals.length && signals[next].signal.equals(signal);
      if (known || (epoch.hasPhase(row) && insert(next, signal))) {
        signals[next++].observe(epoch, row, interrupted);
      }
    }
    while (next < signals.length) {
      signals[next++].miss();
    }
  }

  /** Predicts the changes of range and ionosphere; with the satellite's orbit if it may be used. */
  void predict(Epoch epoch, Sky sky, boolean useOrbit, ClockStep reset) {
    if (model.advance(sky, slot, useOrbit, lastNanos)) {
      restartRange();
    }
    if (interval.seconds() > interval.longestGapSeconds()) {
      endArc();
      restartRange();
      ionosphere.restart(TrendModel.IONOSPHERE);
    }
    if (Double.isNaN(model.changeMeters())) {
      receiverVariance += CommonModeEstimator.UNKNOWN_VARIANCE;
    }
    if (model.isUsed()) {
      double degrees = Math.max(0, sky.elevationDegrees(slot)) + CURVATURE_OFFSET_DEGREES;
      double curvature = TROPOSPHERE_CURVATURE / (degrees * degrees * degrees);
      range.inflateRateVariance(
          curvature * (range.isNew() ? degrees * SECONDS_PER_DEGREE : interval.seconds()));
      range.tightenIfSmall();
    }
    updateRate(reset);
    repredict();
    lastNanos = epoch.time().nanos();
  }

  void repredict() {
    predictedRangeMeters = range.changeMeters(0, interval.seconds());
    predictedIonosphereMeters = ionosphere.changeMeters(0, interval.seconds());
    rangeVariance = range.variance(interval);
    ionosphereVariance = ionosphere.variance(interval);
  }

  /** Ends the arc of every signal, so that its next phase is not compared with earlier ones. */
  void endArc() {
    for (SignalTrack signal : signals) {
      signal.endArc();
    }
  }

  void restartRange() {
    range.restart(model.isUsed() ? TrendModel.RANGE_ERROR : TrendModel.RANGE);
    if (pending != null) {
      pending.forgetRange();
    }
  }

  /** The first phase's change since the last epoch; NaN if there is none. */
  double phaseChangeMeters() {
    for (SignalTrack signal : signals) {
      if (!Double.isNaN(signal.phaseChangeMeters())) {
        return signal.phaseChangeMeters();
      }
    }
    return Double.NaN;
  }

  double codeChangeMeters() {
    for (SignalTrack signal : signals) {
      if (!Double.isNaN(signal.codeChangeMeters())) {
        return signal.codeChangeMeters();
      }
    }
    return Double.NaN;
  }

  /** The range rate with the clock's drift, to some metres a second; zero if unknown. */
  double rateMetersPerSecond() {
    return Float.isNaN(rateMetersPerSecond) ? 0 : rateMetersPerSecond;
  }

  boolean hasRate() {
    return !Float.isNaN(rateMetersPerSecond);
  }

  /**
   * Updates the range rate. The code is preferred, since it is precise enough and does not slip.
   */
  private void updateRate(ClockStep reset) {
    double meters = codeChangeMeters() - reset.codeMilliseconds() * LIGHT_MILLISECOND;
    if (Double.isNaN(meters)) {
      meters = phaseChangeMeters() - reset.phaseMilliseconds() * LIGHT_MILLISECOND;
    }
    double rate = meters / interval.seconds();
    if (!interrupted && Math.abs(rate) < FASTEST_METERS_PER_SECOND) {
      rateMetersPerSecond = (float) rate;
    }
  }

  /** Adds what the receiver's clock and motion did to the phases and codes. */
  void addReceiver(double phaseMeters, double codeMeters, double variance) {
    receiverPhaseMeters += phaseMeters;
    receiverCodeMeters += codeMeters;
    receiverVariance += variance;
  }

  double receiverVariance() {
    return receiverVariance;
  }

  /** Fills in the observation equations for the step from the last epoch to this one. */
  void load(StepEquations step) {
    double phaseShare = expectedMeters() + receiverPhaseMeters;
    double noiseFactor = interval.noiseFactor();
    double codeWeight = 0;
    double codeSum = 0;
    double muSum = 0;
    step.count = 0;
    for (SignalTrack s : signals) {
      double phase = s.phaseChangeMeters() - phaseShare + s.mu * predictedIonosphereMeters;
      if (!Double.isNaN(phase)) {
        step.add(
            s.signal, s.lockStatus, phase, s.phaseVariance(noiseFactor), s.wavelengthMeters, s.mu);
      }
      double code = s.codeChangeMeters() - s.mu * predictedIonosphereMeters;
      if (!Double.isNaN(code)) {
        double weight = 1 / s.codeVariance(noiseFactor);
        codeWeight += weight;
        codeSum += weight * code;
        muSum += weight * s.mu;
      }
    }
    double perWeight = 1 / codeWeight;
    step.codeMeters = codeSum * perWeight - expectedMeters() - receiverCodeMeters;
    step.codeVariance = CODE_CORRELATION * perWeight;
    step.codeMu = muSum * perWeight;
    step.rangeVariance = rangeVariance + receiverVariance;
    step.ionosphereVariance = ionosphereVariance;
    step.spansGap = interval.spansGap();
  }

  /** Updates the filters and the noise estimates from a step that is free of slips. */
  void learn(StepEquations step, StepAdjustment fit) {
    double perNoiseFactor = 1 / interval.noiseFactor();
    double ionosphereMeters = predictedIonosphereMeters + fit.ionosphereMeters;
    double rangeMeters = expectedMeters() + fit.rangeMeters;
    int s = 0;
    for (SignalTrack signal : signals) {
      if (s < step.count && step.signals[s].equals(signal.signal)) {
        double residual = step.phaseMeters[s++] - fit.changeMeters(-signal.mu);
        signal.learnPhase(
            residual * residual + fit.changeVariance(-signal.mu), interval.noiseFactor());
      }
      double delayMeters = signal.mu * ionosphereMeters;
      double codeMeters = rangeMeters + receiverCodeMeters + delayMeters;
      signal.smoothCode(signal.codeChangeMeters() - codeMeters, perNoiseFactor);
      if (signal.hasPhase()) {
        signal.advance();
      } else {
        double phaseMeters = rangeMeters + receiverPhaseMeters - delayMeters;
        signal.carry(phaseMeters, CARRY_CORRELATION * fit.changeVariance(-signal.mu), interval);
      }
    }
    updateTrends(fit);
    receiverPhaseMeters = receiverCodeMeters = receiverVariance = 0;
  }

  private void updateTrends(StepAdjustment fit) {
    double scale = fit.ionosphereUnconstrainedScale();
    ionosphere.update(scale * fit.ionosphereMeters, scale * fit.ionosphereVariance, interval);
    if (receiverVariance < CommonModeEstimator.UNKNOWN_VARIANCE) {
      // Filters that start together all absorb the same clock error, so it is no noise to them.
      scale = fit.rangeUnconstrainedScale();
      double noise = scale * fit.rangeVariance + (range.isSettling() ? 0 : receiverVariance);
      range.update(scale * fit.rangeMeters, noise, interval);
    } else {
      range.timeUpdate(interval);
    }
  }

  /** Advances to this epoch without a measurement update. */
  void skip() {
    for (SignalTrack signal : signals) {
      if (signal.hasPhase()) {
        signal.advance();
      } else {
        signal.endArc();
      }
      signal.smoothCode(Double.NaN, 1);
    }
    if (interval.usualSeconds() > 0 && interval.seconds() <= interval.longestGapSeconds()) {
      ionosphere.timeUpdate(interval);
      range.timeUpdate(interval);
    }
    receiverPhaseMeters = receiverCodeMeters = receiverVariance = 0;
  }

  private double expectedMeters() {
    double modelled = model.changeMeters();
    return Double.isNaN(modelled) ? predictedRangeMeters : modelled + predictedRangeMeters;
  }

  private boolean insert(int at, Signal signal) {
    if (signals.length == StepEquations.MAX_SIGNALS) {
      return false;
    }
    SignalTrack[] longer = Arrays.copyOf(signals, signals.length + 1);
    System.arraycopy(signals, at, longer, at + 1, signals.length - at);
    longer[at] = new SignalTrack(signal);
    longer[at].tune(channel);
    signals = longer;
    return true;
  }

  @Override
  public void transfer(State state) {
    range.transfer(state);
    ionosphere.transfer(state);
    model.transfer(state);
    channel = state.of(channel);
    signals = Arrays.copyOf(signals, state.count(signals.length));
    for (int s = 0; s < signals.length; s++) {
      if (state.restoring()) {
        signals[s] = new SignalTrack(Signal.ofIndex(0));
      }
      signals[s].transfer(state);
      signals[s].tune(channel);
    }
    lastNanos = state.of(lastNanos);
    rateMetersPerSecond = state.of(rateMetersPerSecond);
    if (state.of(receiverPhaseMeters != 0 || receiverCodeMeters != 0 || receiverVariance != 0)) {
      receiverPhaseMeters = state.of(receiverPhaseMeters);
      receiverCodeMeters = state.of(receiverCodeMeters);
      receiverVariance = state.of(receiverVariance);
    }
    if (state.of(pending != null)) {
      pending = pending == null ? new PendingSlip() : pending;
      pending.transfer(state);
    }
    jumpRun = state.of(jumpRun);
  }
}
