package io.epochwatch.needs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Tests how the build handles real data and outside programs: the list of data files, and the count
 * of skipped tests.
 */
class PrerequisitesTest {
  private static final Path SOURCES = Path.of("src/test/java");

  /** With the data hidden, this finds a static initialiser that asks for it, through any cache. */
  @Test
  void everyTestClassLoads() throws IOException {
    PrerequisiteLog.noteNeed();
    List<String> names;
    try (Stream<Path> files = Files.walk(SOURCES)) {
      names =
          files
              .map(file -> SOURCES.relativize(file).toString())
              .filter(file -> file.endsWith("Test.java"))
              .map(file -> file.replace(".java", "").replaceAll("[/\\\\]", "."))
              .toList();
    }

    assertThat(names)
        .contains(PrerequisitesTest.class.getName())
        .allSatisfy(name -> assertThatCode(() -> Class.forName(name)).doesNotThrowAnyException());
  }

  @Test
  void everyListedFileHasItsProviderAndOrigin() {
    assertThat(RealFile.ALL).extracting(RealFile::path).doesNotHaveDuplicates();
    assertThat(RealFile.ALL)
        .noneMatch(file -> file.provider().isBlank() || file.origin().isBlank());
  }

  @Test
  void everyListedFileIsThere() {
    for (RealFile file : RealFile.ALL) {
      assertThat(SharedData.file(file.path())).isNotEmptyFile();
    }
  }

  @Test
  void aTestCannotUseAFileThatIsNotListed() {
    assertThatThrownBy(() -> SharedData.file("rinex/unlisted.rnx"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("real-data.tsv");
  }

  @Test
  void theSummaryCountsEachLackAndNotTheTestsThatRan() {
    assertThat(
            PrerequisiteLog.summary(
                List.of("A#a\tREAL_DATA", "A#a\tREAL_DATA", "A#b\tASKED", "B#c\tPROGRAM")))
        .startsWith("Tests skipped: 2 for lack of real data, 1 for lack of outside programs.");
    assertThat(PrerequisiteLog.summary(List.of("A#b\tASKED"))).startsWith("No test was skipped");
  }

  @Test
  void aProgramThatListensEverywhereIsRefusedOutsideANamespace() {
    assertThatThrownBy(() -> PrivateNetwork.listener("str2str"))
        .hasMessageContaining("extended with PrivateNetwork");
  }
}
