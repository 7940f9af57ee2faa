package io.epochwatch.network.incident;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of station problem that an incident explains. For example, interference on L1 explains
 * {@code cn0_drop_band} on L1. Such a problem raises no alert of its own at the incident's
 * stations.
 *
 * @param cause a {@code Cause.key()}
 * @param subject the band, signal or system, or null for any
 * @param except the stations, sorted, where this problem has a local cause and is not explained
 */
public record ExplainedProblem(String cause, @Nullable String subject, List<String> except) {
  public ExplainedProblem {
    except = except.stream().sorted().toList();
  }

  public ExplainedProblem(String cause, @Nullable String subject) {
    this(cause, subject, List.of());
  }

  boolean excepts(String station) {
    return Collections.binarySearch(except, station) >= 0;
  }

  public boolean covers(String problemCause, String problemSubject) {
    return cause.equals(problemCause) && (subject == null || subject.equals(problemSubject));
  }
}
