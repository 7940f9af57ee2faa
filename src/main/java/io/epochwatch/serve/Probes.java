package io.epochwatch.serve;

import io.epochwatch.serve.http.Response;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The liveness probe ({@code /healthz}) and the readiness probe ({@code /readyz}) of a process.
 * Each part of the process registers its checks here as it starts. The first line of an answer is
 * the result, and each further line names something that is wrong.
 *
 * <p>The checks run on the HTTP server's event loop, so they must not block.
 */
public final class Probes {
  private record Check(String problem, BooleanSupplier passes) {}

  private final List<Check> livenessChecks = new CopyOnWriteArrayList<>();
  private final List<Check> readinessChecks = new CopyOnWriteArrayList<>();
  private final Supplier<List<String>> warnings;

  /** Both probes list the warnings after their verdict, also when they pass. */
  public Probes(Supplier<List<String>> warnings) {
    this.warnings = warnings;
  }

  /** Fails the liveness probe once this part has stopped, since only a restart brings it back. */
  public void requireAlive(String part, BooleanSupplier alive) {
    livenessChecks.add(new Check(part + " has stopped", alive));
  }

  /** Fails the readiness probe while this condition is false. */
  public void requireReady(String what, BooleanSupplier there) {
    readinessChecks.add(new Check("waiting for " + what, there));
  }

  /** Whether both probes pass. */
  public boolean pass() {
    return isReady() && problems(livenessChecks).isEmpty();
  }

  boolean isReady() {
    return problems(readinessChecks).isEmpty();
  }

  Response liveness() {
    return answer("alive", problems(livenessChecks));
  }

  Response readiness() {
    return answer("ready", problems(readinessChecks));
  }

  private static List<String> problems(List<Check> checks) {
    return checks.stream()
        .filter(check -> !check.passes.getAsBoolean())
        .map(Check::problem)
        .toList();
  }

  private Response answer(String state, List<String> problems) {
    boolean passes = problems.isEmpty();
    return Response.text(
        passes ? 200 : 503,
        Stream.of(List.of(passes ? state : "not " + state), problems, warnings.get())
            .flatMap(List::stream)
            .collect(Collectors.joining("\n")));
  }
}
