package io.epochwatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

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
          List.of("batch"),
          List.of("ingest", "process", "serve", "anubis", "sim"),
          List.of("kafka", "input", "report", "config", "repair"),
          List.of("network", "download"),
          List.of("qc", "ntrip", "rtcm", "rinex", "sp3", "survey", "antex"),
          List.of("orbit", "station", "output"),
          List.of("advice"),
          List.of("text"),
          List.of("gnss"),
          List.of("events", "failure", "product", "retry"));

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

  /** Siblings count with all that lies below them; a package and its parent count as two. */
  @Test
  void noPackagesImportEachOtherInACircleAtAnyDepth() {
    for (String slice : List.of("(**)", "(*)..", "(*).(*)..")) {
      slices().matching("io.epochwatch." + slice).should().beFreeOfCycles().check(MAIN);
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
        .resideInAnyPackage(
            pattern("qc"), pattern("network"), pattern("orbit"), pattern("rtcm"), pattern("gnss"))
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

  @Test
  void theConsumerLibraryNeedsOnlyJacksonAndTheKafkaClient() {
    classes()
        .that()
        .resideInAPackage(pattern("events"))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            pattern("events"),
            "java..",
            "com.fasterxml.jackson.core..",
            "com.fasterxml.jackson.databind..",
            "org.apache.kafka.common.serialization",
            // The JVM ignores an annotation whose class is absent.
            "org.jspecify.annotations")
        .check(MAIN);
  }

  private static String pattern(String name) {
    return "io.epochwatch." + name + "..";
  }
}
