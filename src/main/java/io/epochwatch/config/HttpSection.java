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
 * @param publicUrl the address at which people open the status page, without a final slash
 */
public record HttpSection(
    @Nullable String listen,
    @Nullable Secret token,
    boolean perSatelliteMetrics,
    @Nullable String publicUrl) {

  public static final HttpSection DEFAULT = new HttpSection(null, null, false, null);

  private static final Pattern LISTEN =
      Pattern.compile("(?:(?:\\[[0-9A-Fa-f:.]+]|[\\w.-]+):)?(\\d{1,5})");

  /** It goes into every message, so it must be short and hold no login and no markup. */
  private static final Pattern PUBLIC_URL =
      Pattern.compile("(?i)https?://[\\w.:\\[\\]-]{1,100}(/[\\w./%~+-]{0,100})?");

  static HttpSection read(YamlMapping section) {
    section.allow(
        "listen", "token", "token-env", "token-file", "per-satellite-metrics", "public-url");
    return new HttpSection(
        section.get("listen", HttpSection::listen),
        SecretReader.in(section, "token"),
        section.get("per-satellite-metrics", YamlValue::flag, false),
        section.get("public-url", HttpSection::publicUrl));
  }

  /** The part of this section that takes effect only at a start. */
  public HttpSection withoutPublicUrl() {
    return new HttpSection(listen, token, perSatelliteMetrics, null);
  }

  private static String publicUrl(YamlValue value) {
    // The address of any view may have been copied from the browser.
    String url = value.text().replaceFirst("/*(#.*)?$", "");
    if (!PUBLIC_URL.matcher(url).matches()) {
      throw value.expected(
          "the status page's address without a login, such as https://gnss.example.org");
    }
    return url;
  }

  private static String listen(YamlValue value) {
    Matcher address = LISTEN.matcher(value.text());
    if (!address.matches() || Integer.parseInt(address.group(1)) > 65_535) {
      throw value.expected("[HOST:]PORT, such as 8101 or 0.0.0.0:8101");
    }
    return value.text();
  }
}
