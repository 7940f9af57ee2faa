package io.epochwatch.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code http} section of the configuration file: where the web page, the API and the metrics
 * are served, and who may read them.
 *
 * @param listen {@code [HOST:]PORT}, as {@code --http} takes it; null if the file has none
 * @param token the bearer token that requests must carry, if any
 */
public record HttpSection(
    @Nullable String listen, @Nullable Secret token, boolean perSatelliteMetrics) {

  public static final HttpSection DEFAULT = new HttpSection(null, null, false);

  private static final Pattern LISTEN =
      Pattern.compile("(?:(?:\\[[0-9A-Fa-f:.]+]|[\\w.-]+):)?(\\d{1,5})");

  static HttpSection read(YamlMapping section) {
    section.allow("listen", "token", "token-env", "token-file", "per-satellite-metrics");
    return new HttpSection(
        section.get("listen", HttpSection::listen),
        SecretReader.in(section, "token"),
        section.get("per-satellite-metrics", YamlValue::flag, false));
  }

  private static String listen(YamlValue value) {
    Matcher address = LISTEN.matcher(value.text());
    if (!address.matches() || Integer.parseInt(address.group(1)) > 65_535) {
      throw value.expected("[HOST:]PORT, such as 8101 or 0.0.0.0:8101");
    }
    return value.text();
  }
}
