package io.epochwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The Compose file, as docker-compose resolves it. */
final class Compose {
  private Compose() {}

  /** {@code docker-compose config} with the example's settings, and these over them. */
  static ProcessBuilder config(Map<String, String> settings) {
    ProcessBuilder command =
        Tools.command("docker-compose", "--env-file", "example.env", "config")
            .directory(Path.of("docker").toFile());
    command.environment().keySet().retainAll(Set.of("PATH", "HOME"));
    command.environment().putAll(settings);
    return command;
  }

  static JsonNode services(Map<String, String> settings) throws IOException, InterruptedException {
    ProcessBuilder command = config(settings);
    command.environment().put("GRAFANA_PASSWORD", "of-the-test");
    return Documents.YAML.readTree(Tools.run(command)).required("services");
  }

  static Container container(JsonNode services, String name) throws IOException {
    JsonNode service = services.required(name);
    Map<String, String> files = new TreeMap<>();
    List<String> volumes = new ArrayList<>();
    for (String mount : Documents.texts(service.path("volumes"))) {
      String[] parts = mount.split(":", -1);
      Path source = Path.of(parts[0]);
      if (!source.isAbsolute()) {
        volumes.add(parts[1]);
        continue;
      }
      try (Stream<Path> tree = Files.walk(source)) {
        for (Path file : tree.filter(Files::isRegularFile).toList()) {
          Path target = Path.of(parts[1]).resolve(source.relativize(file));
          files.put(target.toString(), Files.readString(file));
        }
      }
    }
    JsonNode command = service.path("command");
    return new Container(
        name,
        service.required("image").asText(),
        Documents.texts(service.path("entrypoint")),
        command.isTextual() ? List.of(command.asText().split(" ")) : Documents.texts(command),
        Documents.textsByKey(service.path("environment")),
        files,
        volumes,
        Long.parseLong(service.path("mem_limit").asText("0m").replace("m", "")) << 20);
  }
}
