package io.epochwatch.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The {@code kafka} section of the configuration file: which cluster or embedded broker to use, and
 * how to create the topics. A value that the file does not set is null.
 *
 * @param servers an external cluster's bootstrap servers, separated by commas
 * @param prefix put before the name of every topic, group and transactional id; empty by default
 * @param properties passed to every Kafka client
 * @param diskCapBytes the disk space that all topics may use together
 * @param dataDirectory the folder for the embedded broker and the processor's state
 * @param port the embedded broker's port
 */
public record KafkaSection(
    @Nullable String servers,
    String prefix,
    Map<String, Secret> properties,
    @Nullable Integer partitions,
    @Nullable Integer replication,
    @Nullable Duration retention,
    @Nullable Long diskCapBytes,
    @Nullable Path dataDirectory,
    @Nullable Integer port) {

  public static final KafkaSection DEFAULT =
      new KafkaSection(null, "", Map.of(), null, null, null, null, null, null);

  /**
   * The rule for a prefix, as error messages state it. These are the characters of Kafka's topic
   * names, and Kafka uses leading underscores for its own topics.
   */
  public static final String PREFIX_RULE =
      "up to 100 letters, digits, dots, hyphens and underscores that begin with a letter or digit, such as trial.";

  public static boolean isPrefix(String text) {
    return text.matches("([A-Za-z0-9][A-Za-z0-9._-]{0,99})?");
  }

  static KafkaSection read(YamlMapping section) {
    section.allow(
        "servers",
        "prefix",
        "properties",
        "partitions",
        "replication",
        "retention",
        "disk-cap",
        "data-dir",
        "port");
    return new KafkaSection(
        section.get(
            "servers", v -> String.join(",", v.list().stream().map(YamlValue::text).toList())),
        section.get("prefix", KafkaSection::prefix, ""),
        section.get("properties", KafkaSection::properties, Map.of()),
        section.get("partitions", value -> value.integer(1, 10_000)),
        section.get("replication", value -> value.integer(1, 100)),
        section.get("retention", YamlValue::duration),
        section.get("disk-cap", YamlValue::sizeBytes),
        section.get("data-dir", YamlValue::path),
        section.get("port", value -> value.integer(0, 65_535)));
  }

  private static String prefix(YamlValue value) {
    if (!isPrefix(value.text())) {
      throw value.expected(PREFIX_RULE);
    }
    return value.text();
  }

  private static Map<String, Secret> properties(YamlValue value) {
    Map<String, Secret> properties = new TreeMap<>();
    value
        .mapping()
        .entries()
        .forEach((name, given) -> properties.put(name, SecretReader.of(given)));
    return Map.copyOf(properties);
  }

  /** The properties for Kafka clients, with their secrets as plain text. */
  public Map<String, String> clientProperties() {
    Map<String, String> clear = new TreeMap<>();
    properties.forEach((name, secret) -> clear.put(name, secret.value()));
    return clear;
  }
}
