package io.epochwatch.report;

import io.epochwatch.station.StreamCounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a station's records came from, and how the reading went.
 *
 * @param names files, or a topic
 * @param damage each with its file, line and cause; any of it makes a report partial
 * @param stream what the RTCM captures among the files held
 */
public record Origin(
    List<String> names, List<String> damage, List<String> warnings, @Nullable StreamCounts stream) {

  public boolean isPartial() {
    return !damage.isEmpty();
  }
}
