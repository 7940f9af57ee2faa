package io.epochwatch.report;

import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes the input of one station's report: the files or the topic that it was read from, and
 * the problems that came up while reading.
 *
 * @param names the names of the files, or of the topic
 * @param damage the parts that could not be read, each with its file, line and cause. Any damage
 *     makes the report partial
 * @param stream the frame and error counts of the RTCM captures; null if there were none
 * @param leftOut how much of the input was not passed to the checks, by reason
 * @param declaredSpan the span and interval that the files state or the user asked for
 */
public record DataSource(
    List<String> names,
    List<String> damage,
    List<String> warnings,
    @Nullable StreamCounts stream,
    Map<OmissionCounts.Reason, Long> leftOut,
    DeclaredSpan declaredSpan) {
  /**
   * The number of values, or of records with such values, that were in the input but could not be
   * used.
   */
  long unusableValues() {
    return leftOut.getOrDefault(OmissionCounts.Reason.IMPOSSIBLE_VALUES, 0L)
        + leftOut.getOrDefault(OmissionCounts.Reason.UNDECLARED_COLUMNS, 0L);
  }

  public boolean isPartial() {
    return !damage.isEmpty();
  }
}
