package io.epochwatch.qc.incident;

import org.jspecify.annotations.Nullable;

/**
 * A kind of problem that an incident accounts for at its stations.
 *
 * @param cause a {@code Cause.key()}
 * @param subject the band, signal or system; null for any
 */
public record Explained(String cause, @Nullable String subject) {
  public boolean covers(String problemCause, String problemSubject) {
    return cause.equals(problemCause) && (subject == null || subject.equals(problemSubject));
  }
}
