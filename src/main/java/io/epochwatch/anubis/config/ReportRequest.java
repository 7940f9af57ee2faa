package io.epochwatch.anubis.config;

import io.epochwatch.gnss.GpsTime;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What a report was asked to cover and to show.
 *
 * @param begin null if not given
 * @param end the last instant wanted; null if not given
 * @param intervalSeconds zero if the data is not thinned
 * @param xml whether the XML is written, which needs every section's figures
 * @param epochBlock whether the XML has its block of epochs
 */
public record ReportRequest(
    QcSettings qc,
    @Nullable GpsTime begin,
    @Nullable GpsTime end,
    double intervalSeconds,
    boolean xml,
    boolean epochBlock) {

  /** For all the data that there is. */
  public static ReportRequest of(QcSettings qc, boolean xml) {
    return new ReportRequest(qc, null, null, 0, xml, false);
  }

  /** Whether the section's figures are needed, printed or not. */
  public boolean computes(Section section) {
    return xml || qc.verbosity(section) != 0;
  }

  /** The beginning as it is printed. */
  public GpsTime shownBegin() {
    return begin != null ? begin : GpsTime.of(LocalDateTime.of(1980, 1, 1, 0, 0));
  }

  /** The end as it is printed. */
  public GpsTime shownEnd() {
    return end != null ? end : GpsTime.of(LocalDateTime.of(2079, 12, 31, 23, 59, 59));
  }
}
