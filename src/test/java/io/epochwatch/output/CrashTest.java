package io.epochwatch.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.cli.Main;
import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashTest {
  @TempDir Path folder;

  @Test
  void aFaultIsOneLineWithItsPlaceAndWithoutAPassword() {
    StringWriter err = new StringWriter();
    Throwable fault =
        new IllegalStateException(new IllegalArgumentException("ntrip://me:secret@host/A\nmore"));
    assertThat(Crash.tell(new PrintWriter(err), fault)).isEqualTo(3);
    assertThat(err.toString())
        .hasLineCount(1)
        .contains("internal error", "IllegalArgumentException", "CrashTest.java:")
        .doesNotContain("secret");
  }

  @Test
  void aFaultInACommandHasTheStatusOfACrash() {
    Writer broken =
        new StringWriter() {
          @Override
          public void write(String text, int offset, int length) {
            throw new IllegalStateException("broken");
          }
        };
    for (String command : List.of("check", "anubis")) {
      StringWriter err = new StringWriter();
      assertThat(Main.run(new PrintWriter(broken), new PrintWriter(err), command, "--help"))
          .isEqualTo(3);
      assertThat(err.toString()).hasLineCount(1).contains("broken");
    }
  }

  @Test
  void aCheckThatRunsOutOfMemorySaysSo() throws Exception {
    Simulated.Rinex files = Simulated.rinex(folder, "SIM", Simulated.healthy(), 5);
    String orbits = Files.readString(files.navigation());
    Files.writeString(files.navigation(), orbits.repeat(40_000_000 / orbits.length()));
    assertThat(
            errorsOfCrash(
                Main.class,
                "check",
                files.observations().toString(),
                files.navigation().toString()))
        .hasLineCount(1)
        .startsWith("epochwatch: out of memory");
  }

  @Test
  void aFaultInAnotherThreadEndsAServiceWhoseHookWouldCallItDone() throws Exception {
    assertThat(errorsOfCrash(Service.class)).hasLineCount(1).contains("internal error", "worker");
  }

  /** Waits for a signal, while one of its threads fails. */
  static final class Service {
    public static void main(String[] args) throws InterruptedException {
      Crash.endProcessOnUncaught();
      try (ServiceLifecycle lifetime = new ServiceLifecycle()) {
        new Thread(
                () -> {
                  throw new IllegalStateException("worker");
                })
            .start();
        lifetime.await();
      }
    }
  }

  private String errorsOfCrash(Class<?> main, String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx12m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()));
    command.addAll(List.of(arguments));
    Path err = folder.resolve("err");
    Process process =
        new ProcessBuilder(command)
            .redirectError(err.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(err)).isEqualTo(ExitStatus.CRASH);
    return Files.readString(err);
  }
}
