package io.epochwatch.needs;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * A JUnit listener that logs which tests asked for real data or an outside program, and which were
 * skipped without it. All forks of a build append to the file that {@code -Dledger} names. Each
 * line has the test's Surefire selector, a tab, and the missing {@link Prerequisite} or {@code
 * ASKED}.
 *
 * <p>{@code mvn verify} prints a summary of the log as its last line. {@code .ci/run} reads it to
 * rerun those tests with the data and programs hidden.
 */
public final class PrerequisiteLog implements TestExecutionListener {
  private static final String ASKED = "ASKED";
  private static final AtomicBoolean NEED_NOTED = new AtomicBoolean();

  /** The running test and what contains it, innermost first. A fork runs one test at a time. */
  private final Deque<TestIdentifier> running = new ArrayDeque<>();

  static void noteNeed() {
    NEED_NOTED.set(true);
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    // A request between two tests came from the set-up of their container.
    if (NEED_NOTED.getAndSet(false) && !running.isEmpty()) {
      write(running.element(), ASKED);
    }
    running.push(test);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    running.remove(test);
    Optional<Prerequisite> lack =
        result
            .getThrowable()
            .filter(cause -> result.getStatus() == TestExecutionResult.Status.ABORTED)
            .map(Throwable::getMessage)
            .flatMap(Prerequisite::namedBy);
    if (NEED_NOTED.getAndSet(false) || lack.isPresent()) {
      write(test, lack.map(Prerequisite::name).orElse(ASKED));
    }
  }

  private static void write(TestIdentifier test, String outcome) {
    String ledger = System.getProperty("ledger");
    Optional<String> name = test.getSource().flatMap(PrerequisiteLog::selector);
    if (ledger == null || name.isEmpty()) {
      return;
    }
    try {
      Path file = Path.of(ledger).toAbsolutePath();
      Files.createDirectories(file.getParent());
      Files.writeString(file, name.get() + "\t" + outcome + "\n", CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<String> selector(TestSource source) {
    if (source instanceof MethodSource method) {
      return Optional.of(method.getClassName() + "#" + method.getMethodName());
    }
    return source instanceof ClassSource type ? Optional.of(type.getClassName()) : Optional.empty();
  }

  static String summary(List<String> lines) {
    long data = count(lines, Prerequisite.REAL_DATA);
    long programs = count(lines, Prerequisite.PROGRAM);
    if (data + programs == 0) {
      return "No test was skipped for lack of real data or of outside programs.";
    }
    return String.format(
        Locale.ROOT,
        "Tests skipped: %d for lack of real data, %d for lack of outside programs."
            + " docs/development.md says how to get them.",
        data,
        programs);
  }

  private static long count(List<String> lines, Prerequisite lack) {
    return lines.stream().filter(line -> line.endsWith("\t" + lack.name())).count();
  }

  /** Prints the summary of the ledger that the one argument names. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    System.out.println(summary(Files.exists(file) ? Files.readAllLines(file) : List.of()));
  }
}
