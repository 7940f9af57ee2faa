package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds the signals of a RINEX file whose codes are kilometres from the same satellite's other
 * codes. The usual cause is a converter that resolved a signal's whole milliseconds wrongly. Each
 * code is compared with the median of its satellite's codes, or with the first one if there are
 * only two. The values are kept, since slips and multipath do not depend on a constant offset.
 */
public final class CodeAgreementCheck implements Consumer<StationRecord> {
  /** Far above the ionosphere's delay and the biases between a receiver's signals. */
  private static final double LIMIT_METERS = 10_000;

  private static final double MILLISECOND_METERS = Physics.SPEED_OF_LIGHT / 1000;

  /**
   * Fewer such codes of a signal are outliers, as a receiver gives while it acquires a satellite.
   */
  private static final int FEWEST_NOTED = 10;

  /** The codes of one signal that were too far from the others. */
  private static final class Disagreements {
    long codes;
    long byWholeMilliseconds;
    long ofTwoCodes;
  }

  private final Map<Signal, Disagreements> bySignal = new TreeMap<>();

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        if (disagrees(epoch, slot)) {
          count(epoch, slot);
        }
      }
    }
  }

  private static boolean disagrees(Epoch epoch, int slot) {
    double firstMeters = Double.NaN;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (Double.isNaN(firstMeters)) {
        firstMeters = epoch.codeMeters(row);
      } else if (Math.abs(epoch.codeMeters(row) - firstMeters) > LIMIT_METERS) {
        return true;
      }
    }
    return false;
  }

  private void count(Epoch epoch, int slot) {
    int[] rows =
        IntStream.range(epoch.firstRow(slot), epoch.endRow(slot)).filter(epoch::hasCode).toArray();
    double[] sorted = Arrays.stream(rows).mapToDouble(epoch::codeMeters).sorted().toArray();
    double referenceMeters = rows.length == 2 ? epoch.codeMeters(rows[0]) : sorted[rows.length / 2];
    for (int row : rows) {
      double meters = epoch.codeMeters(row) - referenceMeters;
      if (Math.abs(meters) > LIMIT_METERS) {
        Disagreements counts =
            bySignal.computeIfAbsent(epoch.signal(row), unused -> new Disagreements());
        counts.codes++;
        counts.ofTwoCodes += rows.length == 2 ? 1 : 0;
        counts.byWholeMilliseconds +=
            Math.abs(Math.IEEEremainder(meters, MILLISECOND_METERS)) < LIMIT_METERS ? 1 : 0;
      }
    }
  }

  /** A sentence for each signal that disagrees. */
  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    bySignal.forEach(
        (signal, counts) -> {
          if (counts.codes >= FEWEST_NOTED) {
            findings.add(describe(signal, counts));
          }
        });
    return findings;
  }

  private static String describe(Signal signal, Disagreements counts) {
    return "%s %s: %s lie %s from the same satellite's %s; a program that positions with %s will be misled"
        .formatted(
            signal.system().displayName(),
            signal.code(),
            Text.count(counts.codes, "code"),
            2 * counts.byWholeMilliseconds > counts.codes
                ? "whole milliseconds (300 km each)"
                : "more than 10 km",
            2 * counts.ofTwoCodes > counts.codes
                ? "other code, and either may be wrong"
                : "other codes",
            2 * counts.ofTwoCodes > counts.codes ? "both" : "them");
  }
}
