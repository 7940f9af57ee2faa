package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.config.Section;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.product.Product;

/**
 * Writes G-Nut/Anubis's main report, the xtr ("extraction") text file. It prints each enabled
 * {@link Section} in order.
 */
public final class XtrReport {
  /**
   * The first line. Scripts that read xtr files look for "G-Nut/Anubis", and take the next word as
   * the format's version.
   */
  public static final String PROGRAM =
      "G-Nut/Anubis [2.3] format, written by " + Product.NAME_AND_VERSION;

  private XtrReport() {}

  public static String of(StationFigures figures, DataSource source) {
    RowWriter rows = new RowWriter(figures.qc().columns(), figures.fromNanos());
    rows.add("# " + PROGRAM).end();
    for (Section section : Section.values()) {
      int verbosity = figures.qc().verbosity(section);
      if (verbosity <= 0) {
        continue;
      }
      rows.add("\n#====== " + section.title() + " (v." + verbosity + ")").end();
      switch (section) {
        case SUMMARY -> new SummarySection(rows, figures).write(source, verbosity);
        case HEADER -> HeaderSection.write(rows, figures, source);
        case ESTIMATES -> PositionSections.estimates(rows, figures, verbosity);
        case TYPES -> TypeSections.types(rows, figures, source.header(figures), verbosity);
        case BANDS -> TypeSections.bands(rows, figures, verbosity);
        case GAPS -> ContinuitySections.gaps(rows, figures, verbosity);
        case PREPROCESSING -> ContinuitySections.preprocessing(rows, figures, verbosity);
        case ELEVATION -> GridSections.directions(rows, figures);
        case MULTIPATH -> GridSections.multipath(rows, figures, verbosity);
        case STRENGTH -> GridSections.strength(rows, figures, verbosity);
        case SATELLITES -> GridSections.health(rows, figures, verbosity);
        case KPI -> PositionSections.indicators(rows, figures, source, verbosity);
      }
    }
    return rows.toString();
  }
}
