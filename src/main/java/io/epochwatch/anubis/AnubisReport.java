package io.epochwatch.anubis;

import io.epochwatch.anubis.config.SiteDescription;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.PositionSolutions;
import io.epochwatch.anubis.figures.SamplingAndGaps;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.xtr.XtrReport;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.file.InputFile;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * One station's finished report, which can be written in either of G-Nut/Anubis's formats: the xtr
 * text file or the QC XML. The {@code anubis}, {@code check} and {@code report} commands and the
 * periodic reports all produce one.
 */
public record AnubisReport(StationFigures figures, DataSource source) {

  /**
   * A warning is given if the header's position is farther than this from every system's solution.
   */
  private static final double FAR_METERS = 100;

  /** A report of all collected data, without a site description from the user. */
  public static AnubisReport of(
      String site, StationFigures figures, List<InputFile> files, ReadResult.Excluded excluded) {
    SamplingAndGaps timing = figures.timing();
    return new AnubisReport(
        figures,
        new DataSource(
            site, files, timing.firstNanos(), timing.lastNanos(), excluded, SiteDescription.NONE));
  }

  public String xtr() {
    return XtrReport.of(figures, source);
  }

  /** The QC XML. It reads the input files again, for their check sums. */
  public String xml(Instant now) throws IOException {
    return QcXml.of(figures, source, now);
  }

  /** Warnings about satellites that the report leaves out, and about a wrong header position. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<Satellite> beyond = figures.beyondColumns();
    if (!beyond.isEmpty()) {
      int highest = 0;
      StringBuilder names = new StringBuilder();
      for (Satellite satellite : beyond) {
        highest = Math.max(highest, satellite.number());
        names.append(' ').append(satellite);
      }
      warnings.add(
          source.site()
              + ": the grids, multipath and SNR leave out"
              + names
              + "; col_sat="
              + highest
              + " takes them in");
    }
    Vector3 declared = source.header(figures).marker().position();
    double nearestMeters = Double.POSITIVE_INFINITY;
    for (PositionSolutions solutions : figures.solutions().values()) {
      double meters = declared == null ? 0 : solutions.mean().minus(declared).length();
      nearestMeters = Math.min(nearestMeters, meters);
    }
    if (nearestMeters > FAR_METERS && Double.isFinite(nearestMeters)) {
      warnings.add(
          source.site()
              + ": the declared position is "
              + Math.round(nearestMeters)
              + " m from the estimated one");
    }
    return warnings;
  }
}
