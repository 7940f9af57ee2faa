package io.epochwatch.serve;

import io.epochwatch.serve.http.Response;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code /healthz} and {@code /readyz} answer. The first line is the verdict, and each further
 * one names something that is wrong. The checks are asked on the event loop and must not block.
 */
public final class Probes {
  private record Check(String complaint, BooleanSupplier holds) {}

  private final List<Check> vital = new CopyOnWriteArrayList<>();
  private final List<Check> awaited = new CopyOnWriteArrayList<>();
  private final Supplier<List<String>> warnings;

  /** Both probes list the warnings after their verdict, also when they pass. */
  public Probes(Supplier<List<String>> warnings) {
    this.warnings = warnings;
  }

  /** Adds a part without which only a restart helps. */
  public void vital(String part, BooleanSupplier alive) {
    vital.add(new Check(part + " has stopped", alive));
  }

  /** Adds something without which the process is not ready. */
  public void awaited(String what, BooleanSupplier there) {
    awaited.add(new Check("waiting for " + what, there));
  }

  boolean isReady() {
    return complaints(awaited).isEmpty();
  }

  Response liveness() {
    return answer("alive", complaints(vital));
  }

  Response readiness() {
    return answer("ready", complaints(awaited));
  }

  private static List<String> complaints(List<Check> checks) {
    return checks.stream()
        .filter(check -> !check.holds.getAsBoolean())
        .map(Check::complaint)
        .toList();
  }

  private Response answer(String word, List<String> complaints) {
    boolean passes = complaints.isEmpty();
    return Response.text(
        passes ? 200 : 503,
        Stream.of(List.of(passes ? word : "not " + word), complaints, warnings.get())
            .flatMap(List::stream)
            .collect(Collectors.joining("\n")));
  }
}
