package io.epochwatch.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.HttpProxy;
import org.jspecify.annotations.Nullable;

/** Reads a proxy: its address, a mapping of that and a login, or {@code none}. */
public final class ProxyReader {

  private static final String NONE = "none";

  private ProxyReader() {}

  /** The value of {@code --proxy}; null for a direct connection. */
  public static @Nullable HttpProxy ofFlag(String text) {
    try {
      return text.strip().equalsIgnoreCase(NONE) ? null : HttpProxy.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException("--proxy: " + e.getMessage(), e);
    }
  }

  /** The mapping's own proxy, else the one that holds further out. */
  static @Nullable HttpProxy in(YamlMapping mapping, @Nullable HttpProxy outer) {
    if (!mapping.has("proxy")) {
      return outer;
    }
    YamlValue value = mapping.require("proxy");
    if (!value.isMapping()) {
      return value.text().equalsIgnoreCase(NONE) ? null : address(value);
    }
    YamlMapping given =
        value.mapping().allow("url", "user", "password", "password-env", "password-file");
    HttpProxy proxy = address(given.require("url"));
    return new HttpProxy(
        proxy.host(), proxy.port(), SecretReader.login(proxy.credentials(), given));
  }

  private static HttpProxy address(YamlValue value) {
    String text = value.text();
    return value.located(() -> HttpProxy.parse(text));
  }
}
