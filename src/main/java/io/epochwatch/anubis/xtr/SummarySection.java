package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.config.Section;
import io.epochwatch.anubis.figures.BandFigures;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.PhaseBreakCounts;
import io.epochwatch.anubis.figures.SamplingAndGaps;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TypeFigures;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Writes the "Summary statistics" section of Anubis's xtr report: the station's totals and a row
 * for each system. Higher verbosities add a row for each observation type and for each satellite
 * pass.
 */
final class SummarySection {
  private static final int MULTIPATH_BANDS = 8;

  private final RowWriter rows;
  private final StationFigures figures;
  private final double sampleSeconds;
  private final String mask;

  SummarySection(RowWriter rows, StationFigures figures) {
    this.rows = rows;
    this.figures = figures;
    sampleSeconds = figures.timing().sampleSeconds();
    mask =
        TimeFormat.two(new StringBuilder(), (int) Math.rint(figures.qc().maskDegrees())).toString();
  }

  void write(DataSource source, int verbosity) {
    if (sampleSeconds < 1) {
      rows.legend("NOTICE").add(" The data has more than one epoch a second.").end();
      rows.legend("NOTICE").add(" Counts of epochs and observations are scaled to 1 Hz.").end();
      rows.legend("NOTICE").add(" Counts of slips and interruptions are not.").end();
    }
    total(source);
    rows.end();
    rows.legend("GNSSUM")
        .add(" Epoch_Statistics_ Excl_Epochs&Satellites_ ")
        .add(" CycleSlips/Interruptions_And_Other_Discontinuities")
        .add(" Code_Multipath_Mean_Statistics_Over_All_Signals")
        .end();
    rows.legend("GNSSUM")
        .add(" ExpEp HavEp UseEp xCoEp xPhEp xCoSv xPhSv  csAll  csEpo  csSat  csSig")
        .add("  nSlp  nJmp  nGap  nPcs   mp1   mp2   mp3   mpx   mp5   mp6   mp7   mp8")
        .end();
    int jumps = figures.jumpCount();
    for (SystemFigures system : figures.systems()) {
      system(system, jumps);
    }
    if (verbosity >= 2) {
      types(verbosity >= 3);
    }
    if (verbosity >= 4) {
      passes(verbosity >= 5);
    }
  }

  private void total(DataSource source) {
    StationFigures.Totals totals = figures.totals();
    int mostEpochs = 0;
    for (SystemFigures system : figures.systems()) {
      mostEpochs = Math.max(mostEpochs, system.bands().presentEpochs());
    }
    boolean known = totals.expected() > 0;
    rows.add("#TOTSUM First_Epoch________ Last_Epoch_________ Hours_ Sample MinEle")
        .add(" #_Expt #_Have %Ratio o/slps woElev" + maskTitles())
        .end();
    rows.begin('=', "TOTSUM", TimeFormat.time(source.firstNanos()))
        .right(TimeFormat.time(source.lastNanos()), 20)
        .number(mostEpochs * sampleSeconds / 3600, 7, 2)
        .number(sampleSeconds, 7, 2)
        .number(figures.minElevationDegrees(), 7, 2);
    ratio(known, totals.expected(), true, totals.have());
    cell(computes(Section.PREPROCESSING), totals.have() / Math.max(1, totals.slips()), 7);
    cell(true, scaled(totals.withoutElevation()), 7);
    ratio(known, totals.expectedAboveMask(), known, totals.haveAboveMask());
    rows.end();
  }

  private void system(SystemFigures system, int jumps) {
    BandFigures bands = system.bands();
    PhaseBreakCounts breaks = system.breaks();
    boolean withBands = computes(Section.BANDS);
    boolean withBreaks = computes(Section.PREPROCESSING);
    rows.whole(system.system().abbreviation() + "SUM");
    cell(true, scaled(figures.expectedEpochs()), 6);
    cell(true, scaled(bands.presentEpochs()), 6);
    cell(withBands, scaled(bands.usableEpochs()), 6);
    cell(withBands, scaled(bands.code().poorEpochs()), 6);
    cell(withBands, scaled(bands.phase().poorEpochs()), 6);
    cell(withBands, scaled(bands.code().poorSatelliteEpochs()), 6);
    cell(withBands, scaled(bands.phase().poorSatelliteEpochs()), 6);
    cell(withBreaks, breaks.total(), 7);
    cell(withBreaks, breaks.afterGaps(), 7);
    cell(withBreaks, breaks.afterSatelliteLoss(), 7);
    cell(withBreaks, breaks.afterSignalLoss(), 7);
    cell(withBreaks, breaks.slips(), 6);
    cell(withBreaks, jumps, 6);
    cell(computes(Section.GAPS), figures.timing().gaps().size(), 6);
    cell(computes(Section.GAPS), figures.timing().pieces().size(), 6);
    for (int band = 1; band <= MULTIPATH_BANDS; band++) {
      rows.number(figures.bandMultipathCentimeters(system.system(), band), 6, 1);
    }
    rows.end();
  }

  private void types(boolean withLevels) {
    int levels = withLevels ? TypeFigures.LEVELS_DEGREES.size() : 0;
    rows.end();
    rows.legend("GNSxxx").add(" nSat ExpObs HavObs %Ratio" + maskTitles() + " wo/Ele");
    for (int level = 0; level < levels; level++) {
      rows.right("Ele>" + TypeFigures.LEVELS_DEGREES.get(level), 7);
    }
    rows.end();
    for (SystemFigures system : figures.systems()) {
      for (TypeFigures type : system.types()) {
        boolean known = type.hasExpectation();
        rows.whole(system.system().abbreviation() + type.name()).count(type.satellites(), 5);
        ratio(known, type.expected(), true, type.have());
        ratio(known, type.expectedAboveMask(), known, type.haveAboveMask());
        cell(true, scaled(type.withoutElevation()), 7);
        for (int level = 0; level < levels; level++) {
          cell(known, scaled(type.aboveLevel(level)), 7);
        }
        rows.end();
      }
    }
  }

  private void passes(boolean withMask) {
    rows.add("\n#SKYxxx Ascending_Horizon__ Descending_Horizon_ Time[h] ExptObs").end();
    SortedMap<String, SystemFigures.Passes> byName = new TreeMap<>();
    for (SystemFigures system : figures.systems()) {
      for (SystemFigures.Passes passes : system.passes()) {
        byName.put(passes.satellite().toString(), passes);
      }
    }
    for (SystemFigures.Passes passes : byName.values()) {
      passes("SKY" + passes.satellite(), passes.horizon());
      passes("MSK" + passes.satellite(), withMask ? passes.mask() : List.of());
    }
  }

  private void passes(String key, List<SamplingAndGaps.Stretch> passes) {
    for (SamplingAndGaps.Stretch pass : passes) {
      rows.begin('=', key, TimeFormat.time(pass.fromNanos()))
          .right(TimeFormat.time(pass.toNanos()), 20)
          .number(pass.seconds() / 3600, 8, 3)
          .number(pass.seconds() / Math.max(1, sampleSeconds), 8, 0)
          .end();
    }
  }

  private String maskTitles() {
    return " Exp>" + mask + " Hav>" + mask + " %Rt>" + mask;
  }

  private void ratio(boolean expectedKnown, long expected, boolean haveKnown, long have) {
    cell(expectedKnown, scaled(expected), 7);
    cell(haveKnown, scaled(have), 7);
    rows.number(expectedKnown ? 100.0 * have / Math.max(1, expected) : Double.NaN, 7, 2);
  }

  private void cell(boolean known, long count, int width) {
    rows.right(known ? Long.toString(count) : "-", width);
  }

  private long scaled(long count) {
    return sampleSeconds < 1 ? Math.round(count * sampleSeconds) : count;
  }

  private boolean computes(Section section) {
    return figures.request().computes(section);
  }
}
