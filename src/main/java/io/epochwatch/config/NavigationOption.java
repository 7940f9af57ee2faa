package io.epochwatch.config;

import io.epochwatch.download.DatedAddress;
import io.epochwatch.download.HttpRoute;
import io.epochwatch.download.NavigationSources;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.SourceUrl;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the station option {@code nav}. It lists files, folders and HTTP addresses. An address is
 * text, or a mapping with its {@code url}, login, proxy and certificates.
 */
final class NavigationOption {
  static final String KEY = "nav";

  private NavigationOption() {}

  /** The sources that this mapping sets, or {@code outer} if it has no such key. */
  static NavigationSources in(
      YamlMapping mapping, NavigationSources outer, @Nullable HttpProxy proxy) {
    if (!mapping.has(KEY)) {
      return outer;
    }
    List<Path> paths = new ArrayList<>();
    List<DatedAddress> addresses = new ArrayList<>();
    for (YamlValue entry : mapping.list(KEY)) {
      if (entry.isMapping()) {
        addresses.add(withOptions(entry.mapping(), proxy));
      } else if (SourceUrl.looksLikeUrl(entry.text())) {
        addresses.add(address(entry, proxy));
      } else {
        paths.add(entry.existingPath());
      }
    }
    return new NavigationSources(paths, addresses);
  }

  private static DatedAddress withOptions(YamlMapping given, @Nullable HttpProxy proxy) {
    given.allow("url", "user", "password", "password-env", "password-file", "proxy", "ca-file");
    DatedAddress address = address(given.require("url"), proxy);
    Path caFile = given.get("ca-file", YamlValue::existingPath);
    if (caFile != null) {
      given.require("ca-file").located(() -> HttpRoute.trusting(caFile));
    }
    return new DatedAddress(
        address.template(),
        SecretReader.login(address.login(), given),
        ProxyReader.in(given, address.proxy()),
        caFile);
  }

  private static DatedAddress address(YamlValue value, @Nullable HttpProxy proxy) {
    String text = value.text();
    return value.located(() -> DatedAddress.parse(text, proxy));
  }
}
