package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.figures.PhaseBreakCounts;
import io.epochwatch.anubis.figures.SamplingAndGaps;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TypeFigures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Writes two sections of Anubis's xtr report. "Gaps &amp; Pieces" lists data gaps, short runs of
 * data and sampling intervals. "Preprocessing results" lists cycle slips, tracking interruptions
 * and clock jumps.
 */
final class ContinuitySections {
  private static final String BREAK_TITLES =
      "      CS_Total       CS_Slip      CS_Epoch     CS_Satell     CS_Signal";
  private static final int BREAK_WIDTH = 14;
  private static final int SLIP_WIDTH = 13;

  private ContinuitySections() {}

  static void gaps(RowWriter rows, StationFigures figures, int verbosity) {
    SamplingAndGaps timing = figures.timing();
    boolean listed = verbosity >= 2;
    stretches(rows, "GAPLST", ">" + figures.qc().gapSeconds(), listed ? timing.gaps() : List.of());
    stretches(
        rows, "PCSLST", "<" + figures.qc().pieceSeconds(), listed ? timing.pieces() : List.of());
    rows.legend("SMPLST").add("  sampling   count").end();
    for (Map.Entry<Long, Integer> step : timing.stepsByMillis().entrySet()) {
      long millis = step.getKey();
      int decimals = millis % 1000 == 0 ? 0 : millis % 100 == 0 ? 1 : millis % 10 == 0 ? 2 : 3;
      rows.detail("SMPLST").number(millis / 1e3, 10, decimals).count(step.getValue(), 8).end();
    }
  }

  private static void stretches(
      RowWriter rows, String key, String limit, List<SamplingAndGaps.Stretch> list) {
    rows.begin('#', key, rows.referenceDate())
        .add(" begTime    endTime")
        .right(limit + "s", 8)
        .end();
    for (SamplingAndGaps.Stretch stretch : list) {
      String end = TimeFormat.time(stretch.toNanos());
      rows.at(key, stretch.fromNanos()).right(end.substring(end.indexOf(' ') + 1), 10);
      rows.number(stretch.seconds(), 8, 0).end();
    }
    rows.end();
  }

  static void preprocessing(RowWriter rows, StationFigures figures, int verbosity) {
    rows.legend("GNSPRP").add(BREAK_TITLES).end();
    for (SystemFigures system : figures.systems()) {
      if (system.breaks().total() > 0) {
        breaks(rows, system.system().abbreviation() + "PRP", system.breaks());
      }
    }
    rows.end();
    rows.legend("GNSxxx").add(BREAK_TITLES).end();
    SortedSet<String> phases = new TreeSet<>(Comparator.comparingInt(TypeNames::rank));
    for (SystemFigures system : figures.systems()) {
      for (TypeFigures type : system.types(ObservationType.Kind.PHASE)) {
        breaks(rows, system.system().abbreviation() + type.name(), type.breaks());
        phases.add(type.name());
      }
    }
    rows.end();
    if (verbosity >= 2) {
      jumps(rows, figures.jumps());
    }
    rows.end();
    rows.legend("GNSSLP").right("PRN", 5);
    for (String phase : phases) {
      rows.right(phase, SLIP_WIDTH);
    }
    rows.end();
    if (verbosity >= 3) {
      for (SystemFigures system : figures.systems()) {
        slips(rows, system, figures.slips(), phases);
      }
    }
  }

  private static void breaks(RowWriter rows, String key, PhaseBreakCounts breaks) {
    rows.whole(key).count(breaks.total(), BREAK_WIDTH).count(breaks.slips(), BREAK_WIDTH);
    rows.count(breaks.afterGaps(), BREAK_WIDTH).count(breaks.afterSatelliteLoss(), BREAK_WIDTH);
    rows.count(breaks.afterSignalLoss(), BREAK_WIDTH).end();
  }

  private static void jumps(RowWriter rows, List<ClockJump> jumps) {
    rows.legend("CLKJMP").add("  Phase[ms]").end();
    long millis = 0;
    for (ClockJump jump : jumps) {
      millis += jump.milliseconds();
      rows.at("CLKJMP", jump.time().nanos()).count(millis, 4).end();
    }
    if (jumps.isEmpty()) {
      rows.detail("CLKJMP").right("-", 4).end();
    }
  }

  /** A slip whose size is not certain is written as 0, since readers expect a number. */
  private static void slips(
      RowWriter rows, SystemFigures system, List<Slip> all, Set<String> phases) {
    List<Slip> own = new ArrayList<>(all);
    own.removeIf(slip -> slip.satellite().system() != system.system());
    own.sort(Comparator.comparing(Slip::time).thenComparing(Slip::satellite));
    for (Slip slip : own) {
      Map<String, String> cycles = new HashMap<>();
      for (Slip.Size size : slip.sizes()) {
        TypeFigures type = system.phaseOf(size.signal());
        if (type != null) {
          cycles.put(type.name(), size.cycles() == null ? "0" : size.cycles().toString());
        }
      }
      rows.at(system.system().abbreviation() + "SLP", slip.time().nanos());
      rows.right(slip.satellite().toString(), 5);
      for (String phase : phases) {
        rows.right(cycles.getOrDefault(phase, "-"), SLIP_WIDTH);
      }
      rows.end();
    }
  }
}
