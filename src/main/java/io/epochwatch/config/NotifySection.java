package io.epochwatch.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.ntrip.HttpProxy;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code notify} and {@code heartbeat} sections of the configuration file. Their addresses are
 * secrets, and are resolved only when they are asked for. So roles that send no notifications can
 * use the same file without access to them.
 */
public final class NotifySection {
  public static final NotifySection NONE = new NotifySection(List.of(), null, () -> null);

  /** Each entry has a thread and a connection of its own. */
  private static final int MAX_ENTRIES = 200;

  private static final List<String> KEYS =
      Stream.of(
              Endpoint.KEYS,
              List.of("name", "format", "stations", "severity"),
              Destination.Mail.KEYS)
          .flatMap(List::stream)
          .toList();
  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N} _.-]{0,59}");

  private final List<YamlMapping> items;
  private final @Nullable YamlMapping heartbeat;
  private final Supplier<@Nullable HttpProxy> commonProxy;

  private NotifySection(
      List<YamlMapping> items,
      @Nullable YamlMapping heartbeat,
      Supplier<@Nullable HttpProxy> commonProxy) {
    this.items = items;
    this.heartbeat = heartbeat;
    this.commonProxy = commonProxy;
  }

  /**
   * Checks the keys of both sections.
   *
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
    }
    if (top.has("heartbeat") && !top.require("heartbeat").isMapping()) {
      throw top.require("heartbeat").refuse("write it as 'heartbeat: {url: ADDRESS}'");
    }
    if (items.isEmpty() && !top.has("heartbeat")) {
      return NONE;
    }
    return new NotifySection(
        items.stream().map(item -> item.mapping().allow(KEYS)).toList(),
        top.get("heartbeat", value -> value.mapping().allow(Endpoint.KEYS)),
        () -> proxyFlag == null ? ProxyReader.in(top, null) : ProxyReader.ofFlag(proxyFlag));
  }

  /** Reads the entries and resolves their addresses. No error message quotes an address. */
  public List<NotifyEntry> entries() {
    List<NotifyEntry> entries = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Map<String, Integer> uses = new HashMap<>();
    for (YamlMapping given : items) {
      Secret url = Endpoint.url(given);
      Endpoint endpoint =
          Endpoint.read(given, List.of("http", "https", "smtp", "smtps"), commonProxy);
      String name = given.get("name", NotifySection::name);
      if (name != null && !names.add(name)) {
        throw given.require("name").refuse("two entries of notify have this name");
      }
      entries.add(
          new NotifyEntry(
              name == null ? Integer.toString(entries.size() + 1) : name,
              name == null ? digest(url, uses.merge(url.value(), 1, Integer::sum)) : name,
              endpoint.address().scheme().startsWith("smtp")
                  ? Destination.Mail.read(given, endpoint)
                  : Destination.Webhook.read(given, endpoint),
              given.get("stations", NotifySection::stations, List.of()),
              given.get("severity", value -> value.choice(Severity.class), Severity.INFO)));
    }
    return entries;
  }

  @Nullable Endpoint heartbeat() {
    return heartbeat == null
        ? null
        : Endpoint.read(heartbeat, List.of("http", "https"), commonProxy);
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
