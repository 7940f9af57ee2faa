package io.epochwatch.anubis.config;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.station.StationName;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The file name of an output in an Anubis configuration. {@code $(rec)} in it stands for the site's
 * name. Date fields such as {@code %Y} and {@code %j} are filled in from the current time when the
 * configuration is read.
 */
public record OutputName(String pattern) {
  private static final String SITE = "$(rec)";

  /** The name with its date fields filled from the clock; null if the element is empty. */
  static @Nullable OutputName read(Element element, Instant now) {
    Setting text = element.text();
    Setting scale = element.optional("tsys");
    Setting offset = element.optional("toff");
    if (text.isEmpty()) {
      return null;
    }
    String name = text.path(text.unquoted()).toString();
    Instant at =
        now.plusSeconds(offset.isEmpty() ? 0 : 60L * offset.integer(-9_999_999, 9_999_999));
    GpsTime gps = LeapSeconds.BUILT_IN.toGps(at);
    LocalDateTime dateTime =
        switch (scale.value().toUpperCase(Locale.ROOT)) {
          case "", "UTC" -> LocalDateTime.ofInstant(at, ZoneOffset.UTC);
          case "GPS", "GAL" -> gps.toDateTime();
          case "BDS" -> gps.plusSeconds(-GpsTime.BEIDOU_OFFSET_SECONDS).toDateTime();
          case "TAI" -> gps.plusSeconds(19).toDateTime();
          case "GLO" -> LocalDateTime.ofInstant(at, ZoneOffset.ofHours(3));
          case "LOC" -> LocalDateTime.ofInstant(at, ZoneId.systemDefault());
          default -> throw scale.wants("UTC, GPS, GAL, GLO, BDS, TAI or LOC");
        };
    return new OutputName(name.contains("%") ? dated(name, dateTime) : name);
  }

  private static String dated(String name, LocalDateTime at) {
    return name.replace("%Y", digits(at.getYear(), 4))
        .replace("%y", digits(at.getYear() % 100, 2))
        .replace("%m", digits(at.getMonthValue(), 2))
        .replace("%d", digits(at.getDayOfMonth(), 2))
        .replace("%j", digits(at.getDayOfYear(), 3))
        .replace("%H", digits(at.getHour(), 2))
        .replace("%M", digits(at.getMinute(), 2))
        .replace("%S", digits(at.getSecond(), 2));
  }

  private static String digits(int number, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", number);
  }

  public boolean namesSite() {
    return pattern.contains(SITE);
  }

  public Path of(String site) {
    return Path.of(pattern.replace(SITE, StationName.inFileName(site)));
  }
}
