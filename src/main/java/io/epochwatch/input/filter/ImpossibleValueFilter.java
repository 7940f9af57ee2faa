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
 * Finds the columns of a RINEX file that cannot be what its header calls them, and takes their
 * values out, so that no figure comes from them. The first epochs are held until they have been
 * tried, and the trial is repeated every few minutes.
 */
public final class ImpossibleValueFilter implements Consumer<StationRecord> {
  /** Old receivers give strengths in units of their own, but none beyond a few thousand. */
  private static final double HIGHEST_STRENGTH = 10_000;

  /** In this time the ranges of two satellites part by some kilometres. */
  private static final double SHORTEST_STEP_SECONDS = 5;

  private static final int FIRST_STEPS = 3;
  private static final int MOST_HELD = 400;
  private static final double PAUSE_SECONDS = 300;

  private final ObservationHeader header;
  private final boolean removes;
  private final Consumer<StationRecord> out;
  private final @Nullable PhaseCodeConsistencyCheck[] trials =
      new PhaseCodeConsistencyCheck[Signal.COUNT];
  private final List<PhaseCodeConsistencyCheck> begun = new ArrayList<>();
  private final List<StationRecord> held = new ArrayList<>();
  private final EpochBuilder builder = new EpochBuilder();

  /** By the words for a cause, the columns that have it. */
  private final Map<String, Set<String>> causes = new LinkedHashMap<>();

  private final BitSet namedSignals = new BitSet();
  private final BitSet namedStrengths = new BitSet();
  private boolean holding = true;
  private int steps;
  private @Nullable Epoch mark;
  private @Nullable GpsTime tried;
  private long values;

  /** Unless it {@code removes} them, it only names the values. */
  public ImpossibleValueFilter(
      ObservationHeader header, boolean removes, Consumer<StationRecord> out) {
    this.header = header;
    this.removes = removes;
    this.out = out;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      tryIfDue(epoch);
    }
    if (!holding) {
      pass(record);
    } else if (held.add(record) && (steps >= FIRST_STEPS || held.size() == MOST_HELD)) {
      finish();
    }
  }

  /** Passes on what is held. */
  public void finish() {
    holding = false;
    held.forEach(this::pass);
    held.clear();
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

  private void tryIfDue(Epoch epoch) {
    if (mark != null && Math.abs(epoch.time().secondsSince(mark.time())) >= SHORTEST_STEP_SECONDS) {
      tryStep(mark, epoch);
      steps++;
      tried = epoch.time();
      mark = null;
    }
    if (mark == null
        && (steps < FIRST_STEPS
            || tried == null
            || Math.abs(epoch.time().secondsSince(tried)) >= PAUSE_SECONDS)) {
      mark = epoch;
    }
  }

  private void tryStep(Epoch before, Epoch epoch) {
    begun.forEach(PhaseCodeConsistencyCheck::beginStep);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      // SBAS satellites relay their signals, whose code and phase need not agree.
      boolean relayed = epoch.satellite(slot).system() == GnssSystem.SBAS;
      int slotBefore = relayed ? -1 : before.slotOf(epoch.satellite(slot));

      for (int row = epoch.firstRow(slot); slotBefore >= 0 && row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        if (signal.band() != epoch.signal(epoch.firstRow(slot)).band()) {
          trial(signal).compareCodes(epoch.codeMeters(row), epoch.codeMeters(epoch.firstRow(slot)));
        }
        int earlier = before.rowOf(slotBefore, signal);
        if (earlier >= 0 && !epoch.lostLock(row)) {
          // A GLONASS channel changes the wavelength by 0.25 % at most, so the middle one will do.
          int channel = epoch.channel(slot) == Signal.NO_CHANNEL ? 0 : epoch.channel(slot);
          double code = epoch.codeMeters(row) - before.codeMeters(earlier);
          double cycles = epoch.phaseCycles(row) - before.phaseCycles(earlier);
          if (!Double.isNaN(code + cycles)) {
            trial(signal)
                .add(epoch.codeMeters(row), code, cycles * signal.wavelengthMeters(channel));
          }
        }
      }
    }
  }

  private PhaseCodeConsistencyCheck trial(Signal signal) {
    PhaseCodeConsistencyCheck trial = trials[signal.index()];
    if (trial == null) {
      trial = new PhaseCodeConsistencyCheck();
      trials[signal.index()] = trial;
      begun.add(trial);
    }
    return trial;
  }

  private void pass(StationRecord record) {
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
    PhaseCodeConsistencyCheck trial = trials[signal.index()];
    return trial == null ? Flaw.NONE : trial.flaw();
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
        name(signal, flaw, badStrength);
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

  private void name(Signal signal, Flaw flaw, boolean badStrength) {
    if (flaw != Flaw.NONE && !namedSignals.get(signal.index())) {
      namedSignals.set(signal.index());
      name(signal, flaw.spoilsCode() ? Kind.CODE : Kind.PHASE, words(flaw, trial(signal).ratio()));
    }
    if (badStrength && !namedStrengths.get(signal.index())) {
      namedStrengths.set(signal.index());
      name(
          signal,
          Kind.STRENGTH,
          "impossible as a signal strength, as when the header's types are in the wrong order");
    }
  }

  private void name(Signal signal, Kind kind, String cause) {
    String type = header.nameOf(kind, signal);
    causes
        .computeIfAbsent(cause, words -> new LinkedHashSet<>())
        .add(
            signal.system().displayName()
                + " "
                + (type == null ? ObservationType.of(kind, signal).name() : type));
  }

  private static String words(Flaw flaw, double ratio) {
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
