package io.epochwatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Looks for package cycles in the import lines of the sources. {@link LayeringTest} reads class
 * files, which keep no trace of an import that serves only an inlined constant or a Javadoc link.
 */
class ImportCycleTest {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (?:static )?(io\\.epochwatch(?:\\.[a-z]\\w*)*)\\.[A-Z]");

  /** For each package, the packages that it imports, each with one file that does so. */
  private final Map<String, Map<String, String>> imports = new TreeMap<>();

  @Test
  void noPackagesImportEachOtherInTheSources() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
        add(file.getFileName().toString(), Files.readString(file));
      }
    }
    assertThat(imports).containsKey("io.epochwatch.kafka");
    assertThat(importsOnCycles()).isEmpty();
  }

  @Test
  void aCycleThroughAConstantIsFound() {
    add("A", "package io.epochwatch.a;\nimport io.epochwatch.a.b.B;");
    assertThat(importsOnCycles()).isEmpty();
    add("B", "package io.epochwatch.a.b;\nimport static io.epochwatch.a.A.LIMIT;");
    assertThat(importsOnCycles())
        .containsExactly("A imports io.epochwatch.a.b", "B imports io.epochwatch.a");
  }

  private void add(String file, String source) {
    String from = PACKAGE.matcher(source).results().findFirst().orElseThrow().group(1);
    for (Matcher line = IMPORT.matcher(source); line.find(); ) {
      if (!line.group(1).equals(from)) {
        imports.computeIfAbsent(from, unused -> new TreeMap<>()).put(line.group(1), file);
      }
    }
  }

  private List<String> importsOnCycles() {
    List<String> found = new ArrayList<>();
    imports.forEach(
        (from, targets) ->
            targets.forEach(
                (to, file) -> {
                  if (reaches(to, from, new HashSet<>())) {
                    found.add(file + " imports " + to);
                  }
                }));
    return found;
  }

  private boolean reaches(String from, String to, Set<String> visited) {
    return from.equals(to)
        || (visited.add(from)
            && imports.getOrDefault(from, Map.of()).keySet().stream()
                .anyMatch(next -> reaches(next, to, visited)));
  }
}
