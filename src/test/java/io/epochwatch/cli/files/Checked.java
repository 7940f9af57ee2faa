package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Test helper that runs {@code check} once, and holds its terminal output, its JSON report and its
 * HTML page.
 */
record Checked(Cli run, JsonNode all, String html) {
  static Checked of(Path folder, Object... arguments) throws IOException {
    Path json = folder.resolve("checked.json");
    Path html = folder.resolve("checked.html");
    Cli run =
        CheckCommandTest.check(
            Stream.concat(Stream.of("--json", json, "--html", html), Stream.of(arguments))
                .toArray());
    assertThat(json).as(run.err()).exists();
    Checked checked =
        new Checked(run, new ObjectMapper().readTree(json.toFile()), Files.readString(html));
    Files.delete(json);
    Files.delete(html);
    return checked;
  }

  /** A field of the first station. */
  JsonNode at(String pointer) {
    return all.at("/stations/0" + pointer);
  }

  String verdict(String grade) {
    return at("/grades/" + grade + "/verdict").asText();
  }

  /** Asserts that the terminal output, the JSON and the page all contain these texts. */
  Checked says(String... words) {
    assertThat(run.out()).contains(words);
    assertThat(all.toString()).contains(words);
    assertThat(html.replace("&#39;", "'")).contains(words);
    return this;
  }
}
