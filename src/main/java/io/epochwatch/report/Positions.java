package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.measure.position.PositionScatter;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.tally.Mean;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Collects a station's single-point code positions for its report, for each system and for all
 * systems together. It keeps the mean and scatter of all fixes, and an evenly thinned sample of
 * them for the charts.
 */
public final class Positions implements Consumer<CheckedEpoch> {

  /**
   * When a sample reaches this size, every second fix is dropped. That bounds the memory and the
   * size of the page.
   */
  private static final int MOST_SAMPLES = 1500;

  /** The fixes of one system, or of all together. */
  public static final class Series {
    private final PositionScatter scatter = new PositionScatter();
    private final Mean pdop = new Mean();
    private final List<Fix> sample = new ArrayList<>();
    private long stride = 1;

    private void add(Fix fix) {
      if (pdop.count() % stride == 0) {
        sample.add(fix);
      }
      scatter.add(fix.position());
      pdop.add(fix.dop().position());
      if (sample.size() == MOST_SAMPLES) {
        for (int kept = 0; kept < MOST_SAMPLES / 2; kept++) {
          sample.set(kept, sample.get(2 * kept));
        }
        sample.subList(MOST_SAMPLES / 2, MOST_SAMPLES).clear();
        stride *= 2;
      }
    }

    public PositionScatter scatter() {
      return scatter;
    }

    public double meanPdop() {
      return pdop.value();
    }

    public List<Fix> sample() {
      return sample;
    }
  }

  /** The name of the series that uses every system. */
  public static final String ALL = "All";

  private final Series all = new Series();
  private final Map<GnssSystem, Series> bySystem = new EnumMap<>(GnssSystem.class);

  final MissingFixes missingFixes = new MissingFixes();

  @Override
  public void accept(CheckedEpoch checked) {
    missingFixes.add(checked);
    for (Fix fix : checked.fixes()) {
      GnssSystem system = fix.system();
      (system == null ? all : bySystem.computeIfAbsent(system, added -> new Series())).add(fix);
    }
  }

  /** The series that have fixes: {@link #ALL}, then each system by its name. */
  public Map<String, Series> series() {
    Map<String, Series> series = new LinkedHashMap<>();
    if (!all.sample.isEmpty()) {
      series.put(ALL, all);
    }
    for (Map.Entry<GnssSystem, Series> entry : bySystem.entrySet()) {
      series.put(entry.getKey().displayName(), entry.getValue());
    }
    return series;
  }
}
