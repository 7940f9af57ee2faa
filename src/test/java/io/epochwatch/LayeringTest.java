package io.epochwatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.epochwatch.cli.Main;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final List<List<String>> ROWS =
      List.of(
          List.of("cli"),
          List.of("ingest", "process", "serve", "anubis", "sim"),
          List.of("kafka", "input", "report", "config"),
          List.of("qc", "ntrip", "rtcm", "rinex"),
          List.of("orbit"),
          List.of("gnss"));

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void aPackageImportsOnlyFromTheRowsBelowIt() {
    for (int row = 0; row < ROWS.size(); row++) {
      for (String name : ROWS.get(row)) {
        String[] forbidden =
            ROWS.subList(0, row + 1).stream()
                .flatMap(List::stream)
                .filter(other -> !other.equals(name))
                .map(LayeringTest::pattern)
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(pattern(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(MAIN);
      }
    }
  }

  @Test
  void everyClassBelongsToARow() {
    String[] known =
        ROWS.stream().flatMap(List::stream).map(LayeringTest::pattern).toArray(String[]::new);
    noClasses().should().resideOutsideOfPackages(known).check(MAIN);
  }

  @Test
  void theEngineAndTheDecodersKnowNoKafkaNoSocketAndNoWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(pattern("qc"), pattern("orbit"), pattern("rtcm"), pattern("gnss"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "io.netty..", "java.net..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Clock.class)
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(MAIN);
  }

  private static String pattern(String name) {
    return "io.epochwatch." + name + "..";
  }
}
