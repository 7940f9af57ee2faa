package io.epochwatch.config;

import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.SourceUrl;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server that Epochwatch calls, and how to reach it: a webhook, a mail server or the heartbeat's
 * address. It is read from the keys that those have in common.
 *
 * @param proxy null for a direct connection
 * @param caFile PEM certificates to trust in place of the JVM's
 */
public record Endpoint(ServiceAddress address, @Nullable HttpProxy proxy, @Nullable Path caFile) {
  static final List<String> KEYS =
      List.of(
          "url",
          "url-env",
          "url-file",
          "user",
          "password",
          "password-env",
          "password-file",
          "proxy",
          "ca-file");

  /**
   * Reads the keys and resolves the secrets.
   *
   * @param commonProxy is used for HTTP only, and not for a loopback address, which would then mean
   *     the proxy's own machine
   */
  static Endpoint read(
      YamlMapping given, List<String> schemes, Supplier<@Nullable HttpProxy> commonProxy) {
    String url = url(given).value();
    YamlValue place = placeOfUrl(given);
    ServiceAddress address = place.located(() -> ServiceAddress.parse(url, schemes));
    boolean isHttp = address.scheme().startsWith("http");
    HttpProxy proxy =
        given.has("proxy") || address.isThisMachine() || !isHttp
            ? ProxyReader.in(given, null)
            : commonProxy.get();
    if (isHttp && !address.hasStandardHost() && (proxy != null || address.scheme().endsWith("s"))) {
      throw place.refuse(
          "a host name with an underscore, or otherwise not valid in DNS, works only with http://"
              + " and 'proxy: none'; use the host's IP address or another name");
    }
    return new Endpoint(
        address.withLogin(SecretReader.login(address.login(), given)),
        proxy,
        given.get("ca-file", YamlValue::existingPath));
  }

  /** The address as it is written. */
  static Secret url(YamlMapping given) {
    // An address put here by mistake would be quoted in the "no such file" error, so catch it
    // first.
    if (given.has("url-file") && SourceUrl.looksLikeUrl(given.require("url-file").text())) {
      throw given.require("url-file").refuse("url-file names a file; put an address under url");
    }
    Secret url = SecretReader.in(given, "url");
    return new Secret(url == null ? given.require("url").text() : url.value().strip());
  }

  static YamlValue placeOfUrl(YamlMapping given) {
    return given.require(
        Stream.of("url-env", "url-file").filter(given::has).findAny().orElse("url"));
  }
}
