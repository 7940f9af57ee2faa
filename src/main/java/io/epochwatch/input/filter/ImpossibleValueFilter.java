package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.filter.PhaseCodeConsistencyCheck.Flaw;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.header.ObservationType.Kind;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Removes values from a RINEX file that cannot be what its header says they are, as happens when
 * the header lists its types in the wrong order. Otherwise they would distort the quality figures.
 *
 * <p>Each signal's phase is tested against its code by a {@link PhaseCodeConsistencyCheck}, and
 * signal strengths against a fixed range. The first epochs are buffered until the first test is
 * done. The test is then repeated every five minutes.
 */
public final class ImpossibleValueFilter implements Consumer<StationRecord> {
  /** Old receivers give strengths in units of their own, but none beyond a few thousand. */
  private static final double HIGHEST_STRENGTH = 10_000;

  /**
   * The two epochs of a test are at least this far apart, so that the range changes of two
   * satellites differ by kilometres.
   */
  private static final double SHORTEST_STEP_SECONDS = 5;

  private static final int FIRST_STEPS = 3;
  private static final int MAX_BUFFERED = 400;
  private static final double TEST_INTERVAL_SECONDS = 300;

  private final ObservationHeader header;
  private final boolean removes;
  private final Consumer<StationRecord> out;
  private final @Nullable PhaseCodeConsistencyCheck[] checks =
      new PhaseCodeConsistencyCheck[Signal.COUNT];
  private final List<PhaseCodeConsistencyCheck> activeChecks = new ArrayList<>();
  private final List<StationRecord> buffered = new ArrayList<>();
  private final EpochBuilder builder = new EpochBuilder();

  /** The affected observation types, by the description of their fault. */
  private final Map<String, Set<String>> causes = new LinkedHashMap<>();

  private final BitSet reportedSignals = new BitSet();
  private final BitSet reportedStrengths = new BitSet();
  private boolean buffering = true;
  private int steps;

  /** The earlier epoch of the next test. */
  private @Nullable Epoch referenceEpoch;

  private @Nullable GpsTime lastTestTime;
  private long values;

  /** If {@code removes} is false, the values are reported in {@link #findings} but kept. */
  public ImpossibleValueFilter(
      ObservationHeader header, boolean removes, Consumer<StationRecord> out) {
    this.header = header;
    this.removes = removes;
    this.out = out;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      testIfDue(epoch);
    }
    if (!buffering) {
      forward(record);
    } else if (buffered.add(record) && (steps >= FIRST_STEPS || buffered.size() == MAX_BUFFERED)) {
      finish();
    }
  }

  /** Passes on what is held. */
  public void finish() {
    buffering = false;
    buffered.forEach(this::forward);
    buffered.clear();
  }

  /** The number of values that were taken out. */
  public long removed() {
    return removes ? values : 0;
  }

  /** A sentence for each cause that was met. */
  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    causes.forEach(
        (cause, columns) ->
            findings.add(
                String.join(", ", columns)
                    + ": "
                    + cause
                    + (removes ? "; these values are left out" : "")));
    return findings;
  }

  private void testIfDue(Epoch epoch) {
    if (referenceEpoch != null
        && Math.abs(epoch.time().secondsSince(referenceEpoch.time())) >= SHORTEST_STEP_SECONDS) {
      testStep(referenceEpoch, epoch);
      steps++;
      lastTestTime = epoch.time();
      referenceEpoch = null;
    }
    if (referenceEpoch == null
        && (steps < FIRST_STEPS
            || lastTestTime == null
            || Math.abs(epoch.time().secondsSince(lastTestTime)) >= TEST_INTERVAL_SECONDS)) {
      referenceEpoch = epoch;
    }
  }

  private void testStep(Epoch before, Epoch epoch) {
    activeChecks.forEach(PhaseCodeConsistencyCheck::beginStep);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      // SBAS satellites relay their signals, whose code and phase need not agree.
      boolean relayed = epoch.satellite(slot).system() == GnssSystem.SBAS;
      int slotBefore = relayed ? -1 : before.slotOf(epoch.satellite(slot));

      for (int row = epoch.firstRow(slot); slotBefore >= 0 && row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        if (signal.band() != epoch.signal(epoch.firstRow(slot)).band()) {
          check(signal).compareCodes(epoch.codeMeters(row), epoch.codeMeters(epoch.firstRow(slot)));
        }
        int earlier = before.rowOf(slotBefore, signal);
        if (earlier >= 0 && !epoch.lostLock(row)) {
          // A GLONASS channel changes the wavelength by 0.25 % at most, so the middle one will do.
          int channel = epoch.channel(slot) == Signal.NO_CHANNEL ? 0 : epoch.channel(slot);
          double code = epoch.codeMeters(row) - before.codeMeters(earlier);
          double cycles = epoch.phaseCycles(row) - before.phaseCycles(earlier);
          if (!Double.isNaN(code + cycles)) {
            check(signal)
                .add(epoch.codeMeters(row), code, cycles * signal.wavelengthMeters(channel));
          }
        }
      }
    }
  }

  private PhaseCodeConsistencyCheck check(Signal signal) {
    PhaseCodeConsistencyCheck check = checks[signal.index()];
    if (check == null) {
      check = new PhaseCodeConsistencyCheck();
      checks[signal.index()] = check;
      activeChecks.add(check);
    }
    return check;
  }

  private void forward(StationRecord record) {
    if (record instanceof Epoch epoch && hasFlaw(epoch)) {
      Epoch cleaned = cleaned(epoch);
      out.accept(removes ? cleaned : epoch);
    } else {
      out.accept(record);
    }
  }

  private boolean hasFlaw(Epoch epoch) {
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (flawOf(epoch.signal(row)) != Flaw.NONE || isImpossibleStrength(epoch.cn0DbHz(row))) {
        return true;
      }
    }
    return false;
  }

  private Flaw flawOf(Signal signal) {
    PhaseCodeConsistencyCheck check = checks[signal.index()];
    return check == null ? Flaw.NONE : check.flaw();
  }

  private static boolean isImpossibleStrength(double strength) {
    return strength < 0 || strength > HIGHEST_STRENGTH;
  }

  private Epoch cleaned(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        Flaw flaw = flawOf(signal);
        boolean badStrength = isImpossibleStrength(epoch.cn0DbHz(row));
        report(signal, flaw, badStrength);
        builder.add(
            epoch.satellite(slot),
            signal,
            without(flaw.spoilsCode(), epoch.codeMeters(row)),
            without(flaw.spoilsPhase(), epoch.phaseCycles(row)),
            epoch.dopplerHz(row),
            without(badStrength, epoch.cn0DbHz(row)),
            flaw.spoilsPhase() ? 0 : epoch.flags(row));
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }

  private double without(boolean impossible, double value) {
    values += impossible && !Double.isNaN(value) ? 1 : 0;
    return impossible ? Double.NaN : value;
  }

  private void report(Signal signal, Flaw flaw, boolean badStrength) {
    if (flaw != Flaw.NONE && !reportedSignals.get(signal.index())) {
      reportedSignals.set(signal.index());
      report(
          signal,
          flaw.spoilsCode() ? Kind.CODE : Kind.PHASE,
          describe(flaw, check(signal).ratio()));
    }
    if (badStrength && !reportedStrengths.get(signal.index())) {
      reportedStrengths.set(signal.index());
      report(
          signal,
          Kind.STRENGTH,
          "impossible as a signal strength, as when the header's types are in the wrong order");
    }
  }

  private void report(Signal signal, Kind kind, String cause) {
    String type = header.nameOf(kind, signal);
    causes
        .computeIfAbsent(cause, unused -> new LinkedHashSet<>())
        .add(
            signal.system().displayName()
                + " "
                + (type == null ? ObservationType.of(kind, signal).name() : type));
  }

  private static String describe(Flaw flaw, double ratio) {
    return switch (flaw) {
      case PHASE_REVERSED -> "the phase runs against the code, so it has the wrong sign";
      case PHASE_STILL ->
          "the phase does not follow the code, so the header's types are likely in the wrong order";
      case CODE_NO_RANGE ->
          "the code is no satellite's range and disagrees with its phase, so the header's types are"
              + " likely in the wrong order or wrongly scaled";
      case CODE_COPIED -> "the code is a copy of another band's";
      case PHASE_SCALED, NONE ->
          "the phase changes "
              + Text.fixed(ratio, 2)
              + " times as fast as the code, so it is likely of another band or in another unit";
    };
  }
}
