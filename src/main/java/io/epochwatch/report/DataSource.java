package io.epochwatch.report;

import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a station's records came from, and how the reading went.
 *
 * @param names files, or a topic
 * @param damage each with its file, line and cause; any of it makes a report partial
 * @param stream what the RTCM captures among the files held
 * @param leftOut what the files hold and the checks were not given
 * @param claim the span and interval that the files state or the user asked for
 */
public record DataSource(
    List<String> names,
    List<String> damage,
    List<String> warnings,
    @Nullable StreamCounts stream,
    Map<OmissionCounts.Reason, Long> leftOut,
    DeclaredSpan claim) {
  /** The values that were there and could not be used, or the records that had such values. */
  long unusableValues() {
    return leftOut.getOrDefault(OmissionCounts.Reason.IMPOSSIBLE_VALUES, 0L)
        + leftOut.getOrDefault(OmissionCounts.Reason.UNDECLARED_COLUMNS, 0L);
  }

  public boolean isPartial() {
    return !damage.isEmpty();
  }
}
