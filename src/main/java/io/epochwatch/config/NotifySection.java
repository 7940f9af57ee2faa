package io.epochwatch.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.SourceUrl;
import java.net.URI;
import java.net.URISyntaxException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code notify} section of the configuration file, which lists the webhooks that receive
 * notifications. Webhook addresses are secrets, and are resolved only when {@link #entries} is
 * called. So roles that send no notifications can use the same file without access to them.
 */
public final class NotifySection {
  public static final NotifySection NONE = new NotifySection(List.of(), () -> null);

  /** Each entry has a thread and a connection of its own. */
  private static final int MAX_ENTRIES = 200;

  private static final int MAX_URL_LENGTH = 4_096;
  private static final int MAX_PORT = 65_535;
  private static final List<String> URL_KEYS = List.of("url", "url-env", "url-file");
  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N} _.-]{0,59}");
  private static final Pattern THIS_MACHINE =
      Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");

  private final List<YamlValue> items;
  private final Supplier<@Nullable HttpProxy> commonProxy;

  private NotifySection(List<YamlValue> items, Supplier<@Nullable HttpProxy> commonProxy) {
    this.items = items;
    this.commonProxy = commonProxy;
  }

  /**
   * @param proxyFlag as --proxy gives it, which replaces the file's own
   */
  static NotifySection read(YamlMapping top, @Nullable String proxyFlag) {
    List<YamlValue> items = top.list("notify");
    if (items.size() > MAX_ENTRIES) {
      throw items.get(MAX_ENTRIES).refuse("notify may have at most " + MAX_ENTRIES + " entries");
    }
    for (YamlValue item : items) {
      if (!item.isMapping()) {
        throw item.refuse("write each entry of notify as '- url: ADDRESS'");
      }
      item.mapping()
          .allow("url", "url-env", "url-file", "name", "stations", "severity", "proxy", "ca-file");
    }
    return items.isEmpty()
        ? NONE
        : new NotifySection(
            items,
            () -> proxyFlag == null ? ProxyReader.in(top, null) : ProxyReader.ofFlag(proxyFlag));
  }

  /** Reads the entries and resolves their addresses. No error message quotes an address. */
  public List<NotifyEntry> entries() {
    List<NotifyEntry> entries = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Map<String, Integer> uses = new HashMap<>();
    for (YamlValue item : items) {
      YamlMapping given = item.mapping();
      Secret url = url(given);
      String host = host(url, given);
      String name = given.get("name", NotifySection::name);
      if (name != null && !names.add(name)) {
        throw given.require("name").refuse("two entries of notify have this name");
      }
      entries.add(
          new NotifyEntry(
              name == null ? Integer.toString(entries.size() + 1) : name,
              name == null ? digest(url, uses.merge(url.value(), 1, Integer::sum)) : name,
              url,
              given.get("stations", NotifySection::stations, List.of()),
              given.get("severity", value -> value.choice(Severity.class), Severity.INFO),
              proxy(given, host),
              given.get("ca-file", YamlValue::existingPath)));
    }
    return entries;
  }

  /** Whether this section has the same keys and values as in another load of the file. */
  public boolean isWrittenAs(NotifySection other) {
    return contents(items).equals(contents(other.items));
  }

  private static List<Object> contents(List<YamlValue> values) {
    List<Object> contents = new ArrayList<>();
    for (YamlValue value : values) {
      if (value.isMapping()) {
        Map<String, Object> keys = new TreeMap<>();
        value.mapping().entries().forEach((key, inner) -> keys.put(key, contents(inner.list())));
        contents.add(keys);
      } else {
        contents.add(value.verbatim());
      }
    }
    return contents;
  }

  /**
   * An entry's proxy. The common proxy is not used for a loopback address, which would then mean
   * the proxy's own machine.
   */
  private @Nullable HttpProxy proxy(YamlMapping given, String host) {
    return given.has("proxy") || THIS_MACHINE.matcher(host).matches()
        ? ProxyReader.in(given, null)
        : commonProxy.get();
  }

  private static Secret url(YamlMapping given) {
    // An address put here by mistake would be quoted in the "no such file" error, so catch it
    // first.
    if (given.has("url-file") && SourceUrl.looksLikeUrl(given.require("url-file").text())) {
      throw given.require("url-file").refuse("url-file names a file; put an address under url");
    }
    Secret url = SecretReader.in(given, "url");
    return new Secret(url == null ? given.require("url").text() : url.value().strip());
  }

  private static String host(Secret url, YamlMapping given) {
    YamlValue place =
        URL_KEYS.stream().filter(given::has).map(given::require).findFirst().orElseThrow();
    String refusal =
        "the address of "
            + place.key()
            + " must be http://host/... or https://host/..., on one line and with no spaces";
    try {
      URI address = new URI(url.value());
      if (Stream.of("http", "https").noneMatch(each -> each.equalsIgnoreCase(address.getScheme()))
          || address.getHost() == null
          || address.getPort() == 0
          || address.getPort() > MAX_PORT
          || url.value().length() > MAX_URL_LENGTH) {
        throw place.refuse(refusal);
      }
      return address.getHost();
    } catch (URISyntaxException quotesTheAddress) {
      throw place.refuse(refusal);
    }
  }

  private static String name(YamlValue value) {
    String name = composed(value);
    if (!NAME.matcher(name).matches()) {
      throw value.expected("up to 60 letters, digits, spaces and _.- that begin with a letter");
    }
    return name;
  }

  /** Some systems save a letter and its accent as two characters. */
  private static String composed(YamlValue value) {
    return Normalizer.normalize(value.text(), Normalizer.Form.NFC);
  }

  private static List<String> stations(YamlValue value) {
    List<String> patterns = value.list().stream().map(NotifySection::composed).toList();
    if (patterns.isEmpty()) {
      throw value.refuse("stations is empty; leave it out to hear of all stations");
    }
    if (patterns.stream().anyMatch(pattern -> pattern.contains(",") || pattern.contains(";"))) {
      throw value.expected("a list, such as [ROOF, 'DE*']");
    }
    return patterns;
  }

  /**
   * The id of an entry without a name: a hash of its address, which must not be stored. It begins
   * with {@code #}, which no name does.
   */
  private static String digest(Secret url, int use) {
    return "#" + UUID.nameUUIDFromBytes((use + " " + url.value()).getBytes(UTF_8));
  }
}
