package io.epochwatch.sp3;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.PreciseOrbit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The epochs of any number of SP3 files, joined by satellite. Each step between two epochs becomes
 * one ephemeris. No polynomial reaches across a missing position or a manoeuvre.
 */
public final class OrbitTable {
  /** A denser table is thinned to this, since its rounding would shake the polynomial. */
  private static final double SHORTEST_STEP_SECONDS = 300;

  /** A daily file ends a quarter of an hour before its day does. */
  private static final double LONGEST_REACH_PAST_END_SECONDS = 900;

  /** A longer step than this many of the table's own has lost an epoch. */
  private static final double HOLE_STEPS = 1.5;

  /** Far above what a sound table gives, and far below what would move an elevation. */
  private static final double MAX_ERROR_METERS = 20;

  /** An entry, with its file's step and whether it is at the file's first or last epoch. */
  private record Cell(Sp3Entry entry, double stepSeconds, boolean atEdge) {
    GpsTime time() {
      return entry.time();
    }

    boolean adjoins(Cell later) {
      return later.time().secondsSince(time())
          < HOLE_STEPS * Math.max(stepSeconds, later.stepSeconds);
    }
  }

  private final Map<Satellite, NavigableMap<GpsTime, Cell>> cells = new TreeMap<>();
  private final Set<Satellite> brief = new TreeSet<>();
  private final Set<Satellite> rough = new TreeSet<>();
  private long size;

  /**
   * Adds a file. Where files overlap the earlier one holds, but for its predictions and missing
   * clocks.
   *
   * @throws BadInputException if the file's epochs cannot be interpolated, or there are too many
   */
  public void add(Sp3File file) {
    if (file.entries.isEmpty()) {
      throw new BadInputException("holds no position of a navigation satellite");
    }
    if (file.stepSeconds() > PreciseOrbit.LONGEST_STEP_SECONDS) {
      throw new BadInputException(
          "its epochs are more than the limit of "
              + PreciseOrbit.LONGEST_STEP_SECONDS
              + " s apart");
    }
    size += file.entries.size();
    if (size > Sp3File.MAX_ENTRIES) {
      throw new BadInputException(
          "the SP3 files pass the limit of " + Sp3File.MAX_ENTRIES + " positions; give fewer days");
    }
    List<GpsTime> epochs = List.copyOf(file.epochs);
    List<GpsTime> edges = List.of(epochs.get(0), epochs.get(epochs.size() - 1));
    double stepSeconds =
        Double.isNaN(file.stepSeconds()) ? SHORTEST_STEP_SECONDS : file.stepSeconds();
    for (Sp3Entry entry : file.entries) {
      add(new Cell(entry, stepSeconds, edges.contains(entry.time())));
    }
  }

  private void add(Cell cell) {
    NavigableMap<GpsTime, Cell> own =
        cells.computeIfAbsent(cell.entry.satellite(), unused -> new TreeMap<>());
    Map.Entry<GpsTime, Cell> before = own.floorEntry(cell.time());
    Map.Entry<GpsTime, Cell> after = own.ceilingEntry(cell.time());
    boolean covered =
        before != null && after != null && before.getValue().adjoins(after.getValue());
    Cell same = own.get(cell.time());
    if (same == null ? !covered : cell.entry.isBetterThan(same.entry)) {
      own.put(cell.time(), cell);
    }
  }

  /** Passes on every ephemeris, and returns sentences about the stretches that gave none. */
  public List<String> interpolate(Consumer<Ephemeris> out) {
    for (NavigableMap<GpsTime, Cell> own : cells.values()) {
      List<Cell> all = List.copyOf(own.values());
      boolean openStart = all.get(0).atEdge;
      for (int first = 0, end = 1; end <= all.size(); end++) {
        Cell last = all.get(end - 1);
        boolean hole = end == all.size() || !last.adjoins(all.get(end));
        if (hole || all.get(end).entry.manoeuvred()) {
          arc(all.subList(first, end), openStart, hole && last.atEdge, out);
          openStart = hole && end < all.size() && all.get(end).atEdge;
          first = end;
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    warn(brief, "have too few SP3 epochs in a row to interpolate", warnings);
    warn(rough, "have SP3 positions that lie on no smooth orbit", warnings);
    return warnings;
  }

  private static void warn(Set<Satellite> satellites, String fault, List<String> warnings) {
    if (!satellites.isEmpty()) {
      warnings.add(
          "stretches that "
              + fault
              + " are left out, of "
              + satellites.stream().map(Satellite::toString).collect(Collectors.joining(" ")));
    }
  }

  /**
   * An unbroken run of epochs. At an open end, which is a file's, it is carried one step further.
   */
  private void arc(List<Cell> arc, boolean openStart, boolean openEnd, Consumer<Ephemeris> out) {
    Satellite satellite = arc.get(0).entry.satellite();
    List<Integer> kept = thinned(arc);
    if (kept.size() < PreciseOrbit.FEWEST_NODES) {
      brief.add(satellite);
      return;
    }
    List<PreciseOrbit.Node> nodes =
        kept.stream()
            .map(index -> arc.get(index).entry)
            .map(entry -> new PreciseOrbit.Node(entry.time(), entry.position()))
            .toList();
    int width = Math.min(nodes.size(), PreciseOrbit.MOST_NODES);
    for (int step = 0; step + 1 < nodes.size(); step++) {
      int first = Math.max(0, Math.min(step - width / 2, nodes.size() - width));
      List<PreciseOrbit.Node> window = nodes.subList(first, first + width);
      List<Cell> span = arc.subList(kept.get(step), kept.get(step + 1) + 1);
      GpsTime from = nodes.get(step).time();
      GpsTime to = nodes.get(step + 1).time();
      double halfSeconds = to.secondsSince(from) / 2;
      PreciseOrbit.Curve curve = PreciseOrbit.through(window, from.plusSeconds(halfSeconds));
      if (!(curve.errorMeters() < MAX_ERROR_METERS)) {
        rough.add(satellite);
        continue;
      }
      out.accept(ephemeris(curve, span, from.plusSeconds(halfSeconds), halfSeconds));
      double beyond = Math.min(halfSeconds, LONGEST_REACH_PAST_END_SECONDS / 2);
      if (step == 0 && openStart) {
        out.accept(beyondEnd(window, span, from, -beyond));
      }
      if (step + 2 == nodes.size() && openEnd) {
        out.accept(beyondEnd(window, span, to, beyond));
      }
    }
  }

  /** The indexes of the cells that serve as nodes. The first and the last are among them. */
  private static List<Integer> thinned(List<Cell> arc) {
    List<Integer> kept = new ArrayList<>(List.of(0));
    for (int index = 1; index < arc.size(); index++) {
      GpsTime latest = arc.get(kept.get(kept.size() - 1)).time();
      if (arc.get(index).time().secondsSince(latest) >= SHORTEST_STEP_SECONDS) {
        kept.add(index);
      }
    }
    kept.set(kept.size() - 1, arc.size() - 1);
    return kept;
  }

  private static PreciseEphemeris beyondEnd(
      List<PreciseOrbit.Node> window, List<Cell> span, GpsTime end, double halfSeconds) {
    GpsTime middle = end.plusSeconds(halfSeconds);
    return ephemeris(PreciseOrbit.through(window, middle), span, middle, Math.abs(halfSeconds));
  }

  /** The clock is the line between the span's ends, and unknown if it jumped on the way. */
  private static PreciseEphemeris ephemeris(
      PreciseOrbit.Curve curve, List<Cell> span, GpsTime middle, double reachSeconds) {
    Sp3Entry from = span.get(0).entry;
    Sp3Entry to = span.get(span.size() - 1).entry;
    double drift = (to.clockSeconds() - from.clockSeconds()) / to.time().secondsSince(from.time());
    boolean known =
        !Double.isNaN(drift) && span.stream().skip(1).noneMatch(cell -> cell.entry.clockJumped());
    double bias =
        known ? from.clockSeconds() + drift * middle.secondsSince(from.time()) : Double.NaN;
    return new PreciseEphemeris(
        from.satellite(), middle, reachSeconds, curve.terms(), bias, known ? drift : 0);
  }
}
