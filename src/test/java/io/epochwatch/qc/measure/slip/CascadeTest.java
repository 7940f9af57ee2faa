package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Slip;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Compares the slip detector with the three-step cascade of Zhao et al. (2015), on GPS L1, L2 and
 * L5 without orbits. The cascade is told where each slip is, and its earlier epochs are free of
 * slips.
 */
class CascadeTest {
  private static final double F1 = 1575.42e6;
  private static final double F2 = 1227.60e6;
  private static final double F5 = 1176.45e6;

  @ParameterizedTest
  @CsvSource({"TLSE, 5X", "GRAS, 5X", "ESBC, 5Q"})
  void sizesEverySlipThatTheCascadeSizes(Station station, String third) {
    List<Signal> signals =
        Stream.of("1C", "2W", third).map(code -> Signal.of(GnssSystem.GPS, code)).toList();
    Recording clean =
        station
            .recording()
            .withoutOrbits()
            .edit(
                row ->
                    row.dropped =
                        row.signal.system() == GnssSystem.GPS && !signals.contains(row.signal));
    List<Epoch> epochs = clean.epochs();
    int planted = 0;
    int byCascade = 0;
    int byDetector = 0;
    List<String> left = new ArrayList<>();
    for (long seed = 1; seed <= 3; seed++) {
      Trial trial = Trial.onStrongSignals(clean, "G", 3, seed);
      Map<Trial.Place, Map<Signal, Long>> stated = new HashMap<>();
      trial
          .planted()
          .findings(Slip.class)
          .forEach(slip -> stated.put(trial.placeOf(slip), Trial.stated(slip)));
      for (Map.Entry<Trial.Place, Map<Signal, Long>> slip : trial.truth().entrySet()) {
        List<Long> truth =
            signals.stream().map(signal -> slip.getValue().getOrDefault(signal, 0L)).toList();
        boolean cascadeRight = cascade(epochs, slip.getKey(), signals, truth).equals(truth);
        boolean detectorRight = slip.getValue().equals(stated.get(slip.getKey()));
        planted++;
        byCascade += cascadeRight ? 1 : 0;
        byDetector += detectorRight ? 1 : 0;
        if (cascadeRight && !detectorRight) {
          left.add(
              slip.getKey().satellite()
                  + " "
                  + epochs.get(slip.getKey().epoch()).time()
                  + " "
                  + slip.getValue()
                  + " as "
                  + stated.get(slip.getKey()));
        }
      }
    }
    System.out.printf(
        "%s: planted=%d cascade=%d detector=%d cascadeOnly=%s%n",
        station, planted, byCascade, byDetector, left);
    assertThat(byCascade).isGreaterThan(planted * 8 / 10);
    assertThat(left).isEmpty();
  }

  /** Rounds the lanes (0, 1, −1), (1, 0, −1) and (2, −1, 0), each against the one before. */
  private static List<Long> cascade(
      List<Epoch> epochs, Trial.Place place, List<Signal> signals, List<Long> slip) {
    double[] before = changes(epochs, place.epoch() - 1, place.satellite(), signals);
    double[] now = changes(epochs, place.epoch(), place.satellite(), signals);
    for (int s = 0; s < 3; s++) {
      now[s] += slip.get(s);
    }
    double codeSeconds = (F2 * now[4] + F5 * now[5]) / (F2 + F5) / Physics.SPEED_OF_LIGHT;
    long extraWide = Math.round(now[1] - now[2] - codeSeconds * (F2 - F5));
    long wide = Math.round(now[0] - now[2] - (now[1] - now[2] - extraWide) * (F1 - F5) / (F2 - F5));
    long narrow = Math.round(narrowLessWide(now, wide) - narrowLessWide(before, 0));
    long first = narrow + extraWide - wide;
    return List.of(first, first - wide + extraWide, first - wide);
  }

  private static double narrowLessWide(double[] changes, long wide) {
    return 2 * changes[0]
        - changes[1]
        - (changes[0] - changes[2] - wide) * (2 * F1 - F2) / (F1 - F5);
  }

  /** Of the three phases in cycles, then of the three codes in metres. */
  private static double[] changes(
      List<Epoch> epochs, int index, Satellite satellite, List<Signal> signals) {
    double[] changes = new double[6];
    for (int back = 0; back < 2; back++) {
      Epoch epoch = epochs.get(index - back);
      for (int s = 0; s < 3; s++) {
        int row = epoch.rowOf(epoch.slotOf(satellite), signals.get(s));
        changes[s] += (1 - 2 * back) * epoch.phaseCycles(row);
        changes[3 + s] += (1 - 2 * back) * epoch.codeMeters(row);
      }
    }
    return changes;
  }
}
