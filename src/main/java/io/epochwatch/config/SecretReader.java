package io.epochwatch.config;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.text.TextFile;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads passwords and tokens from the configuration file. Each can be written there directly
 * ({@code password}), or be taken from an environment variable ({@code password-env}) or a file
 * ({@code password-file}). Error messages never quote a secret.
 */
final class SecretReader {
  private static final int MAX_FILE_BYTES = 64 << 10;

  private SecretReader() {}

  /** The secret under one of the keys NAME, NAME-env and NAME-file. */
  static @Nullable Secret in(YamlMapping mapping, String name) {
    List<String> given =
        Stream.of(name, name + "-env", name + "-file").filter(mapping::has).toList();
    if (given.isEmpty()) {
      return null;
    }
    String key = given.get(given.size() - 1);
    YamlValue value = mapping.require(key);
    if (given.size() > 1) {
      throw value.refuse("give only one of " + String.join(" and ", given));
    }
    if (key.equals(name)) {
      return inline(value);
    }
    return key.endsWith("-env") ? fromEnvironment(value) : fromFile(value);
  }

  /**
   * The login from a URL, with its parts overridden by the keys {@code user} and {@code password}.
   */
  static @Nullable Credentials login(@Nullable Credentials ofUrl, YamlMapping given) {
    Credentials login = ofUrl;
    String user = login == null ? null : login.user();
    if (given.has("user")) {
      user = given.require("user").text();
    }
    Secret password = in(given, "password");
    if (user != null) {
      String inUrl = login == null ? "" : login.password();
      login = new Credentials(user, password == null ? inUrl : password.value());
    } else if (password != null) {
      given.require("user");
    }
    return login;
  }

  /** A value that is text, {@code {env: NAME}} or {@code {file: PATH}}. */
  static Secret of(YamlValue value) {
    if (!value.isMapping()) {
      return new Secret(value.verbatim());
    }
    YamlMapping source = value.mapping().allow("env", "file");
    if (source.entries().size() != 1) {
      throw value.refuse(value.key() + " needs one of env and file");
    }
    return source.has("env")
        ? fromEnvironment(source.require("env"))
        : fromFile(source.require("file"));
  }

  private static Secret inline(YamlValue value) {
    String text = value.verbatim();
    if (text.isEmpty()) {
      throw value.refuse(value.key() + " is empty; put it in single quotes if it has a # or &");
    }
    if (text.matches("\\$\\{\\w+}")) {
      throw value.refuse("variables are not expanded; use " + value.key() + "-env: NAME");
    }
    return new Secret(text);
  }

  private static Secret fromEnvironment(YamlValue value) {
    String name = value.text();
    String secret = value.document().environment().get(name);
    if (secret == null || secret.isEmpty()) {
      // Text that does not look like a variable's name is not quoted. It may be the secret itself,
      // under the wrong key.
      String shown = name.matches("[A-Z_][A-Z0-9_]*") ? name : "named by " + value.key();
      throw value.refuse("the environment variable " + shown + " is not set");
    }
    return new Secret(secret.replaceFirst("[\r\n]+$", ""));
  }

  private static Secret fromFile(YamlValue value) {
    String text;
    try {
      text = TextFile.read(value.path(), MAX_FILE_BYTES).strip();
    } catch (IOException e) {
      throw value.refuse(ExplainedException.describe(e));
    }
    if (text.isEmpty() || TextFile.hasUndecodable(text)) {
      throw value.refuse(value.path() + (text.isEmpty() ? " is empty" : " is not UTF-8"));
    }
    return new Secret(text);
  }
}
