package io.epochwatch;

import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the JSON Schemas that are published for consumers. */
public final class PublishedSchema {
  public static final Path FOLDER = Path.of("src/main/resources/schema");

  private PublishedSchema() {}

  /** The schema as consumers get it, which accepts the values of later releases. */
  public static JsonSchema open(String name) {
    return parse(text(name));
  }

  /** The schema with only the values that it lists, to check what this release writes. */
  public static JsonSchema closed(String name) {
    return parse(text(name).replace("\"examples\":", "\"enum\":"));
  }

  private static JsonSchema parse(String text) {
    return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(text);
  }

  private static String text(String name) {
    try {
      return Files.readString(FOLDER.resolve(name + ".schema.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
