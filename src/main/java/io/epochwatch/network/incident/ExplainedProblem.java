package io.epochwatch.network.incident;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of problem that an incident accounts for at its stations.
 *
 * @param cause a {@code Cause.key()}
 * @param subject the band, signal or system; null for any
 * @param except the stations, sorted, whose problem of this kind is their own all the same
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
