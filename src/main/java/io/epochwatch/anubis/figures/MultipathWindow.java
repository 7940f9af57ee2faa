package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes one satellite's code multipath over a short window of epochs, by Anubis's rules. It
 * forms the code-minus-carrier (MP) combination, which cancels range and ionosphere:
 *
 * <pre>
 * I  = (L1 - L2) / (1/f2² - 1/f1²)
 * MP = P - L1 - I/f1² - I/f²
 * </pre>
 *
 * <p>P is a code on frequency f. L1 and L2 are the phases, in metres, of the two lowest-numbered
 * bands. The result is the standard deviation of MP over the first {@code mpx_nep} epochs without a
 * jump of {@code mpx_lim} sigmas. Call {@link #clear} to reuse the object for the next satellite.
 */
final class MultipathWindow {
  private static final double LARGEST_CENTIMETERS = 999;
  private static final int BANDS = 10;

  private final QcSettings qc;
  private final int capacity;

  /** The codes met in this window, and for each its combination by epoch, NaN where absent. */
  private final List<Signal> codes = new ArrayList<>();

  private final double[] @Nullable [] metersBySignal = new double[Signal.COUNT][];
  private final boolean[] inWindow = new boolean[Signal.COUNT];
  private int from;
  private int to;
  private double scaleMeters;
  private double squares;

  MultipathWindow(QcSettings qc, int capacity) {
    this.qc = qc;
    this.capacity = capacity;
  }

  void clear() {
    for (Signal code : codes) {
      inWindow[code.index()] = false;
    }
    codes.clear();
  }

  /**
   * Adds the combinations of one epoch. They use the satellite's two lowest bands that have a
   * phase.
   *
   * @param referencePhases by band, the signal whose phase stands for it
   * @param jumpsMeters how far clock resets have moved the codes away from the phases
   */
  void add(
      int index, Epoch epoch, int slot, @Nullable Signal[] referencePhases, double jumpsMeters) {
    int first = epoch.firstRow(slot);
    int end = epoch.endRow(slot);
    int lowBand = BANDS;
    int highBand = BANDS;
    int lowRow = -1;
    int highRow = -1;
    for (int row = first; row < end; row++) {
      int band = epoch.signal(row).band();
      if (epoch.hasPhase(row) && band <= highBand) {
        lowBand = Math.min(lowBand, band);
        highBand = band > lowBand ? band : highBand;
        if (epoch.signal(row) == referencePhases[band]) {
          lowRow = band == lowBand ? row : lowRow;
          highRow = band == highBand ? row : highRow;
        }
      }
    }
    if (lowRow < 0 || highRow < 0) {
      return;
    }
    int channel = epoch.channel(slot);
    double lowHz = epoch.signal(lowRow).frequencyHz(channel);
    double highHz = epoch.signal(highRow).frequencyHz(channel);
    double lowMeters = epoch.phaseCycles(lowRow) * Physics.SPEED_OF_LIGHT / lowHz;
    double highMeters = epoch.phaseCycles(highRow) * Physics.SPEED_OF_LIGHT / highHz;
    // The ionosphere's delay of a code, times the square of its frequency.
    double ionosphere = (lowMeters - highMeters) / (1 / (highHz * highHz) - 1 / (lowHz * lowHz));
    double rangeMeters = lowMeters + ionosphere / (lowHz * lowHz) + jumpsMeters;
    for (int row = first; row < end; row++) {
      if (epoch.hasCode(row)) {
        double hz = epoch.signal(row).frequencyHz(channel);
        column(epoch.signal(row))[index] =
            epoch.codeMeters(row) - rangeMeters - ionosphere / (hz * hz);
      }
    }
  }

  private double[] column(Signal code) {
    double[] column = metersBySignal[code.index()];
    if (column == null) {
      column = new double[capacity];
      metersBySignal[code.index()] = column;
    }
    if (!inWindow[code.index()]) {
      inWindow[code.index()] = true;
      Arrays.fill(column, Double.NaN);
      codes.add(code);
    }
    return column;
  }

  /**
   * Adds each code's standard deviation to its series. The first code with enough values selects
   * the epochs for the later codes.
   */
  void evaluate(
      long stepNanos,
      Satellite satellite,
      Comparator<Signal> order,
      Map<Signal, SignalSeries> results) {
    codes.sort(order);
    from = 0;
    to = capacity;
    scaleMeters = 1;
    squares = 1;
    boolean chosen = false;
    for (Signal code : codes) {
      int start = chosen ? from : selectEpochs(column(code));
      chosen = start >= 0;
      double centimeters = chosen ? scatterCentimeters(column(code), start) : Double.NaN;
      if (centimeters <= LARGEST_CENTIMETERS) {
        results
            .computeIfAbsent(code, unused -> new SignalSeries())
            .put(stepNanos, satellite, centimeters);
      }
    }
  }

  /**
   * Narrows the epochs to the first run of enough values without a jump. Returns its start, or -1.
   */
  private int selectEpochs(double[] meters) {
    int start = -1;
    int accepted = 0;
    int differences = 0;
    double previous = Double.NaN;
    for (int index = from; index < to; index++) {
      if (Double.isNaN(meters[index])) {
        continue;
      }
      double change = accepted == 0 ? 0 : Math.abs(meters[index] - previous);
      if (accepted > 0 && change < qc.multipathSigmas() * scaleMeters) {
        squares += change * change;
        scaleMeters = Math.sqrt(squares / ++differences);
      }
      previous = meters[index];
      start = accepted == 0 ? index : start;
      if (change >= qc.multipathSigmas() * scaleMeters) {
        accepted = 0;
        from = index;
      } else if (++accepted == qc.multipathEpochs()) {
        to = index + 1;

        return start;
      }
    }
    return -1;
  }

  private double scatterCentimeters(double[] meters, int start) {
    double sum = 0;
    int count = 0;
    for (int index = start; index < to; index++) {
      if (!Double.isNaN(meters[index])) {
        sum += meters[index];
        count++;
      }
    }
    double mean = sum / count;
    double deviations = 0;
    for (int index = start; index < to; index++) {
      double deviation = meters[index] - mean;
      if (Math.abs(deviation) < qc.multipathSigmas() * scaleMeters) {
        deviations += deviation * deviation;
      }
    }
    return count < qc.multipathEpochs() ? Double.NaN : 100 * Math.sqrt(deviations / (count - 1));
  }
}
