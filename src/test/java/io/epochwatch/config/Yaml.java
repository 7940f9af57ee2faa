package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.epochwatch.failure.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Test helper that writes a configuration file into a folder and loads it, with the given
 * environment variables.
 */
record Yaml(Path folder, Map<String, String> environment) {
  Config load(String text) throws IOException {
    return load(text.getBytes(StandardCharsets.UTF_8));
  }

  Config load(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("net.yaml"), bytes);
    return Config.load(new Config.Origin(file, List.of(), null, null), environment, true);
  }

  /** The error message for a text that must be refused, without the folder's path. */
  String refusal(String text) {
    BadInputException refusal = catchThrowableOfType(BadInputException.class, () -> load(text));
    assertThat(refusal).as("the refusal of %.200s", text).isNotNull();
    return refusal.getMessage().replace(folder + File.separator, "");
  }
}
