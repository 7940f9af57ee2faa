package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Slip;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Plants slips in a recording and scores a detector, by the rules of {@code slip-trial}. */
public final class Trial {
  private static final int CLEAN_BEFORE = 20;
  private static final int CLEAN_AFTER = 3;
  private static final int SPACING = 40;
  private static final double STRONG_DBHZ = 38;

  /** A satellite at an epoch, by the epoch's index. */
  public record Place(Satellite satellite, int epoch) {}

  /** Counts of planted slips, and of other reports at places where one could have been. */
  public record Score(int planted, int found, int exact, int wrong, int places, int extra) {
    public static final Score NONE = new Score(0, 0, 0, 0, 0, 0);

    public Score plus(Score o) {
      return new Score(
          planted + o.planted,
          found + o.found,
          exact + o.exact,
          wrong + o.wrong,
          places + o.places,
          extra + o.extra);
    }

    public double foundPercent() {
      return 100.0 * found / planted;
    }

    public double exactPercent() {
      return 100.0 * exact / planted;
    }

    public double wrongPercent() {
      return 100.0 * wrong / planted;
    }

    public double extraPerThousand() {
      return 1000.0 * extra / places;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "planted=%d found=%.2f%% exact=%.2f%% wrong=%.2f%% extra=%.3f/1000",
          planted,
          foundPercent(),
          exactPercent(),
          wrongPercent(),
          extraPerThousand());
    }
  }

  private final Recording clean;
  private final Map<GpsTime, Integer> indexes = new HashMap<>();
  private final Set<Place> places = new LinkedHashSet<>();
  private final Map<Place, Map<Signal, Long>> truth = new LinkedHashMap<>();

  private Trial(Recording clean) {
    this.clean = clean;
    for (Epoch epoch : clean.epochs()) {
      indexes.put(epoch.time(), indexes.size());
    }
  }

  /** Plants on strong, unflagged satellites of some systems, such as "GE", with so many bands. */
  public static Trial onStrongSignals(Recording clean, String systems, int bands, long seed) {
    Trial trial = new Trial(clean);
    List<Epoch> epochs = clean.epochs();
    Map<Satellite, Integer> runs = Map.of();
    List<Place> fair = new ArrayList<>();
    for (int index = 1; index < epochs.size(); index++) {
      Map<Satellite, Integer> before = runs;
      runs = new HashMap<>();
      Epoch epoch = epochs.get(index);
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        Satellite satellite = epoch.satellite(slot);
        List<Signal> signals = phases(epoch, satellite);
        boolean same = signals.equals(phases(epochs.get(index - 1), satellite));
        runs.put(
            satellite, same && !flagged(epoch, slot) ? before.getOrDefault(satellite, 1) + 1 : 1);
        if (runs.get(satellite) > CLEAN_BEFORE + CLEAN_AFTER
            && systems.indexOf(satellite.system().letter()) >= 0
            && signals.stream().map(Signal::band).distinct().count() >= bands
            && isStrong(epochs.get(index - CLEAN_AFTER), satellite)) {
          fair.add(new Place(satellite, index - CLEAN_AFTER));
        }
      }
    }
    return trial.plantSpaced(fair, new Random(seed));
  }

  /** Plants at every one of these places that is chosen. */
  public static Trial at(Recording clean, List<Place> places, Predicate<Place> chosen, long seed) {
    Trial trial = new Trial(clean);
    trial.places.addAll(places);
    Random random = new Random(seed);
    List<Epoch> epochs = clean.epochs();
    places.stream().filter(chosen).forEach(place -> trial.plant(place, epochs, random));
    return trial;
  }

  /** Keeps only each system's highest frequency among those that the recording has. */
  public static Recording oneBand(Recording recording) {
    Map<Object, Double> highest = new HashMap<>();
    for (Epoch epoch : recording.epochs()) {
      for (int row = 0; row < epoch.rowCount(); row++) {
        highest.merge(epoch.signal(row).system(), epoch.signal(row).frequencyHz(0), Math::max);
      }
    }
    return recording.edit(
        r -> r.dropped = r.signal.frequencyHz(0) < highest.get(r.signal.system()));
  }

  public Map<Place, Map<Signal, Long>> truth() {
    return truth;
  }

  public List<Place> places() {
    return List.copyOf(places);
  }

  public boolean isFair(Place place) {
    return places.contains(place);
  }

  public Recording planted() {
    Map<Satellite, Map<Signal, Long>> offsets = new HashMap<>();
    return clean.edit(
        row -> {
          Map<Signal, Long> sums = offsets.computeIfAbsent(row.satellite, s -> new HashMap<>());
          Map<Signal, Long> slip =
              truth.getOrDefault(new Place(row.satellite, row.epoch), Map.of());
          row.phaseCycles += sums.merge(row.signal, slip.getOrDefault(row.signal, 0L), Long::sum);
        });
  }

  public Score score() {
    return score(planted().findings(Slip.class));
  }

  public Score score(List<Slip> slips) {
    int found = 0;
    int exact = 0;
    int wrong = 0;
    int extra = 0;
    for (Slip slip : slips) {
      Map<Signal, Long> planted = truth.get(placeOf(slip));
      if (planted == null) {
        extra += places.contains(placeOf(slip)) ? 1 : 0;
      } else {
        found++;
        exact += stated(slip).equals(planted) ? 1 : 0;
        wrong += isWrong(slip, planted) ? 1 : 0;
      }
    }
    return new Score(truth.size(), found, exact, wrong, places.size(), extra);
  }

  public Place placeOf(Slip slip) {
    return new Place(slip.satellite(), indexes.get(slip.time()));
  }

  /** The sizes other than zero, with null for an unknown one. */
  public static Map<Signal, Long> stated(Slip slip) {
    Map<Signal, Long> sizes = new TreeMap<>();
    slip.sizes().forEach(size -> sizes.put(size.signal(), size.cycles()));
    sizes.values().removeIf(Long.valueOf(0)::equals);
    return sizes;
  }

  public static boolean isWrong(Slip slip, Map<Signal, Long> planted) {
    return stated(slip).entrySet().stream()
        .anyMatch(e -> e.getValue() != null && !e.getValue().equals(planted.get(e.getKey())));
  }

  private Trial plantSpaced(List<Place> fair, Random random) {
    places.addAll(fair);
    List<Epoch> epochs = clean.epochs();
    Map<Satellite, Integer> due = new HashMap<>();
    for (Place place : fair) {
      if (place.epoch >= due.computeIfAbsent(place.satellite, s -> random.nextInt(SPACING))) {
        plant(place, epochs, random);
        due.put(place.satellite, place.epoch + SPACING + random.nextInt(SPACING));
      }
    }
    return this;
  }

  private void plant(Place place, List<Epoch> epochs, Random random) {
    List<Signal> signals = phases(epochs.get(place.epoch), place.satellite);
    int kind = random.nextInt(5);
    Map<Signal, Long> cycles = new TreeMap<>();
    while (cycles.isEmpty()) {
      long sign = random.nextBoolean() ? 1 : -1;
      Signal one = signals.get(random.nextInt(signals.size()));
      double highest = signals.stream().mapToDouble(s -> s.frequencyHz(0)).max().orElseThrow();
      double perHz = new int[] {4, 5, 9, 77}[random.nextInt(4)] / highest;
      for (Signal signal : signals) {
        long size =
            switch (kind) {
              case 0 -> signal.equals(one) ? sign : 0;
              case 1 -> sign;
              case 2 -> sign * Math.round(perHz * signal.frequencyHz(0));
              case 3 -> random.nextInt(11) - 5;
              default -> random.nextInt(2001) - 1000;
            };
        if (size != 0) {
          cycles.put(signal, size);
        }
      }
    }
    truth.put(place, cycles);
  }

  private static List<Signal> phases(Epoch epoch, Satellite satellite) {
    List<Signal> signals = new ArrayList<>();
    int slot = epoch.slotOf(satellite);
    for (int row = slot < 0 ? 0 : epoch.firstRow(slot);
        slot >= 0 && row < epoch.endRow(slot);
        row++) {
      if (epoch.hasPhase(row)) {
        signals.add(epoch.signal(row));
      }
    }
    return signals;
  }

  private static boolean flagged(Epoch epoch, int slot) {
    boolean any = false;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      any |= epoch.hasPhase(row) && (epoch.lostLock(row) || epoch.halfCycle(row));
    }
    return any;
  }

  private static boolean isStrong(Epoch epoch, Satellite satellite) {
    int slot = epoch.slotOf(satellite);
    boolean any = false;
    boolean unmeasured = true;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      any |= epoch.cn0DbHz(row) >= STRONG_DBHZ;
      unmeasured &= Double.isNaN(epoch.cn0DbHz(row));
    }
    return any || unmeasured;
  }
}
