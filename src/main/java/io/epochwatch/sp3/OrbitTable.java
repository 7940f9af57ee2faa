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
import java.util.stream.IntStream;

/**
 * Joins the satellite positions of any number of SP3 precise orbit files, and interpolates them
 * into ephemerides that the checks use like broadcast ones.
 *
 * <p>Each interval between two SP3 epochs becomes one {@link PreciseEphemeris}. Its orbit is a
 * polynomial through the surrounding positions (see {@link PreciseOrbit}), and its clock is linear.
 * No polynomial spans a missing position or a manoeuvre.
 *
 * <p>Each file has its own reference for the clocks, so they step by up to metres from one file to
 * the next. Interpolation would turn that step into a drift. Between two files, the clock is
 * therefore extrapolated from the earlier one.
 */
public final class OrbitTable {
  /**
   * Denser files are thinned to this interval, because the rounding of their positions would make
   * the polynomial oscillate.
   */
  private static final double SHORTEST_STEP_SECONDS = 300;

  /**
   * How far an orbit is extrapolated beyond a file's end. A daily file's last epoch is at 23:45.
   */
  private static final double MAX_EXTRAPOLATION_SECONDS = 900;

  /** An interval this many times the file's usual one means that an epoch is missing. */
  private static final double GAP_STEPS = 1.5;

  /**
   * An interval with a larger interpolation error is dropped. Good files stay far below it, and it
   * is far too small to change an elevation.
   */
  private static final double MAX_ERROR_METERS = 20;

  /**
   * An entry, with its file's number and step, and whether it is at the file's first or last epoch.
   */
  private record Cell(Sp3Entry entry, int file, double stepSeconds, boolean atEdge) {
    boolean sharesClockReference(Cell other) {
      return file == other.file && entry.header() == other.entry.header();
    }

    GpsTime time() {
      return entry.time();
    }

    boolean adjoins(Cell later) {
      return later.time().secondsSince(time())
          < GAP_STEPS * Math.max(stepSeconds, later.stepSeconds);
    }
  }

  private final Map<Satellite, NavigableMap<GpsTime, Cell>> cells = new TreeMap<>();
  private final Set<Satellite> withTooFewEpochs = new TreeSet<>();
  private final Set<Satellite> withRoughOrbit = new TreeSet<>();
  private long size;
  private int files;

  /**
   * Adds a file. Where files overlap, the one added first is used, except that a measured value
   * replaces a predicted one, and an entry with a clock replaces one without.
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
    files++;
    for (Sp3Entry entry : file.entries) {
      add(new Cell(entry, files, stepSeconds, edges.contains(entry.time())));
    }
  }

  private void add(Cell cell) {
    NavigableMap<GpsTime, Cell> ofSatellite =
        cells.computeIfAbsent(cell.entry.satellite(), unused -> new TreeMap<>());
    Map.Entry<GpsTime, Cell> before = ofSatellite.floorEntry(cell.time());
    Map.Entry<GpsTime, Cell> after = ofSatellite.ceilingEntry(cell.time());
    boolean covered =
        before != null && after != null && before.getValue().adjoins(after.getValue());
    Cell same = ofSatellite.get(cell.time());
    if (same == null ? !covered : cell.entry.isBetterThan(same.entry)) {
      ofSatellite.put(cell.time(), cell);
    }
  }

  /** Delivers all ephemerides. Returns warnings about the spans that could not be interpolated. */
  public List<String> interpolate(Consumer<Ephemeris> out) {
    for (NavigableMap<GpsTime, Cell> ofSatellite : cells.values()) {
      List<Cell> all = List.copyOf(ofSatellite.values());
      boolean openStart = all.get(0).atEdge;
      for (int first = 0, end = 1; end <= all.size(); end++) {
        Cell last = all.get(end - 1);
        boolean gap = end == all.size() || !last.adjoins(all.get(end));
        if (gap || all.get(end).entry.manoeuvred()) {
          arc(all.subList(first, end), openStart, gap && last.atEdge, out);
          openStart = gap && end < all.size() && all.get(end).atEdge;
          first = end;
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    warn(withTooFewEpochs, "have too few SP3 epochs in a row to interpolate", warnings);
    warn(withRoughOrbit, "have SP3 positions that lie on no smooth orbit", warnings);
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
   * Interpolates one satellite's unbroken run of epochs. An end is "open" if it is the end of a
   * file, and there the orbit is extrapolated by up to one interval.
   */
  private void arc(List<Cell> arc, boolean openStart, boolean openEnd, Consumer<Ephemeris> out) {
    Satellite satellite = arc.get(0).entry.satellite();
    List<Integer> kept = thinned(arc);
    if (kept.size() < PreciseOrbit.FEWEST_NODES) {
      withTooFewEpochs.add(satellite);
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
      List<Cell> span = clockSpan(arc, kept, step);
      GpsTime from = nodes.get(step).time();
      GpsTime to = nodes.get(step + 1).time();
      double halfSeconds = to.secondsSince(from) / 2;
      PreciseOrbit.Curve curve = PreciseOrbit.through(window, from.plusSeconds(halfSeconds));
      if (!(curve.errorMeters() < MAX_ERROR_METERS)) {
        withRoughOrbit.add(satellite);
        continue;
      }
      out.accept(ephemeris(curve, span, from.plusSeconds(halfSeconds), halfSeconds));
      double beyond = Math.min(halfSeconds, MAX_EXTRAPOLATION_SECONDS / 2);
      if (step == 0 && openStart) {
        out.accept(extrapolate(window, span, from, -beyond));
      }
      if (step + 2 == nodes.size() && openEnd) {
        out.accept(extrapolate(window, span, to, beyond));
      }
    }
  }

  /**
   * The cells that give the clock of an interval: its own, or if those are of two files, the cells
   * of the interval before it, or else after it.
   */
  private static List<Cell> clockSpan(List<Cell> arc, List<Integer> kept, int step) {
    int chosen =
        IntStream.of(step, step - 1, step + 1)
            .filter(each -> each >= 0 && each + 1 < kept.size())
            .filter(
                each -> arc.get(kept.get(each)).sharesClockReference(arc.get(kept.get(each + 1))))
            .findFirst()
            .orElse(step);
    return arc.subList(kept.get(chosen), kept.get(chosen + 1) + 1);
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

  private static PreciseEphemeris extrapolate(
      List<PreciseOrbit.Node> window, List<Cell> span, GpsTime end, double halfSeconds) {
    GpsTime middle = end.plusSeconds(halfSeconds);
    return ephemeris(PreciseOrbit.through(window, middle), span, middle, Math.abs(halfSeconds));
  }

  /**
   * Builds the ephemeris of one interval. Its clock is the line through the span's ends, and is
   * unknown if the file flags a clock jump or the ends are of two files.
   */
  private static PreciseEphemeris ephemeris(
      PreciseOrbit.Curve curve, List<Cell> span, GpsTime middle, double reachSeconds) {
    Sp3Entry from = span.get(0).entry;
    Sp3Entry to = span.get(span.size() - 1).entry;
    double drift = (to.clockSeconds() - from.clockSeconds()) / to.time().secondsSince(from.time());
    boolean known =
        !Double.isNaN(drift)
            && span.get(0).sharesClockReference(span.get(span.size() - 1))
            && span.stream().skip(1).noneMatch(cell -> cell.entry.clockJumped());
    double bias =
        known ? from.clockSeconds() + drift * middle.secondsSince(from.time()) : Double.NaN;
    return new PreciseEphemeris(
        from.satellite(), middle, reachSeconds, curve.terms(), bias, known ? drift : 0);
  }
}
