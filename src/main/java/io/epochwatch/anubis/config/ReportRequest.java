package io.epochwatch.anubis.config;

import io.epochwatch.gnss.GpsTime;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked an Anubis report to cover and to show: the period, the sampling interval and
 * the {@link QcSettings}.
 *
 * @param begin the first instant wanted; null for no limit
 * @param end the last instant wanted; null for no limit
 * @param intervalSeconds zero if the data is not thinned
 * @param xml whether the XML is written, which needs the figures of every section
 * @param epochBlock whether the XML includes its {@code data_epo} block
 */
public record ReportRequest(
    QcSettings qc,
    @Nullable GpsTime begin,
    @Nullable GpsTime end,
    double intervalSeconds,
    boolean xml,
    boolean epochBlock) {

  /** A request for all epochs, with no time limits. */
  public static ReportRequest of(QcSettings qc, boolean xml) {
    return new ReportRequest(qc, null, null, 0, xml, false);
  }

  /** Whether the section's figures are needed, printed or not. */
  public boolean computes(Section section) {
    return xml || qc.verbosity(section) != 0;
  }

  /** The beginning to print. Anubis prints the year 1980 for "no limit". */
  public GpsTime shownBegin() {
    return begin != null ? begin : GpsTime.of(LocalDateTime.of(1980, 1, 1, 0, 0));
  }

  /** The end to print. Anubis prints the year 2079 for "no limit". */
  public GpsTime shownEnd() {
    return end != null ? end : GpsTime.of(LocalDateTime.of(2079, 12, 31, 23, 59, 59));
  }
}
