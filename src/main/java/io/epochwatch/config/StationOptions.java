package io.epochwatch.config;

import io.epochwatch.download.NavigationSources;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.ntrip.Gga;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one station from the configuration file. Each can be set under {@code defaults},
 * for a caster or for a station, and the most specific value wins.
 *
 * @param settings the part that the quality checks use, such as the elevation mask and the limits
 * @param gga the position to send to the caster in NMEA GGA sentences; null for none
 * @param ggaTurnedOff whether {@code gga: false} was set. Then a station's own position is not sent
 *     either
 * @param date marks an RTCM source as a recording, and gives its week
 * @param speed how fast a file is replayed, as a multiple of real time; infinite for as fast as
 *     Kafka takes it
 * @param stallSeconds the least time without an observation after which a stream is reconnected
 * @param maxBytesPerSecond the highest rate at which a stream is read; null for the default
 * @param ephemeridesOnly whether the source is not monitored, and only supplies orbits to other
 *     stations
 * @param navigation further orbits, for the satellites of which the station sends no ephemerides
 */
public record StationOptions(
    StationSettings settings,
    @Nullable Gga gga,
    boolean ggaTurnedOff,
    @Nullable LocalDate date,
    double speed,
    double stallSeconds,
    @Nullable Integer maxBytesPerSecond,
    boolean ephemeridesOnly,
    NavigationSources navigation) {

  public static final StationOptions DEFAULT =
      new StationOptions(
          StationSettings.DEFAULT,
          null,
          false,
          null,
          Double.POSITIVE_INFINITY,
          30,
          null,
          false,
          NavigationSources.NONE);

  static final List<String> KEYS =
      List.of(
          "elevation-mask-degrees",
          "limits",
          "position",
          "expect",
          "gga",
          "date",
          "speed",
          "stall-seconds",
          "max-bytes-per-second",
          "simulated",
          "ephemerides-only",
          NavigationOption.KEY);

  /** A copy of these options, with the values that the mapping sets, except {@code nav}. */
  StationOptions overriddenBy(YamlMapping given) {
    Vector3 position = given.get("position", PositionValue::read);
    Vector3 known = position == null ? settings.position() : position;
    Gga reported = position == null || ggaTurnedOff ? gga : PositionValue.toGga(position);
    if (given.has("gga")) {
      reported = gga(given.require("gga"), known == null ? gga : PositionValue.toGga(known));
    }
    return new StationOptions(
        new StationSettings(
            given.get(
                "elevation-mask-degrees", v -> v.number(0, 89), settings.elevationMaskDegrees()),
            known,
            given.get("limits", this::limits, settings.limits()),
            settings.leapSeconds(),
            given.get("simulated", YamlValue::flag, settings.simulated()),
            given
                .get("expect", StationOptions::expectation, Expectation.NONE)
                .orElse(settings.expected())),
        reported,
        given.has("gga") ? reported == null : ggaTurnedOff,
        given.has("date") ? given.require("date").date() : date,
        given.get("speed", StationOptions::speed, speed),
        given.get("stall-seconds", value -> value.number(1, 86_400), stallSeconds),
        given.has("max-bytes-per-second")
            ? given.get("max-bytes-per-second", value -> value.integer(1_000, 1_000_000_000))
            : maxBytesPerSecond,
        given.get("ephemerides-only", YamlValue::flag, ephemeridesOnly),
        navigation);
  }

  /** A copy of these options, with the values that the command line sets. */
  StationOptions overriddenBy(@Nullable LocalDate newDate, @Nullable Double newSpeed) {
    return new StationOptions(
        settings,
        gga,
        ggaTurnedOff,
        newDate == null ? date : newDate,
        newSpeed == null ? speed : newSpeed,
        stallSeconds,
        maxBytesPerSecond,
        ephemeridesOnly,
        navigation);
  }

  public StationOptions withSettings(StationSettings newSettings) {
    return new StationOptions(
        newSettings,
        gga,
        ggaTurnedOff,
        date,
        speed,
        stallSeconds,
        maxBytesPerSecond,
        ephemeridesOnly,
        navigation);
  }

  StationOptions withGga(Gga place) {
    return new StationOptions(
        settings,
        place,
        ggaTurnedOff,
        date,
        speed,
        stallSeconds,
        maxBytesPerSecond,
        ephemeridesOnly,
        navigation);
  }

  StationOptions withNavigation(NavigationSources sources) {
    return new StationOptions(
        settings,
        gga,
        ggaTurnedOff,
        date,
        speed,
        stallSeconds,
        maxBytesPerSecond,
        ephemeridesOnly,
        sources);
  }

  StationOptions withLeapSeconds(LeapSeconds leapSeconds) {
    return withSettings(settings.withLeapSeconds(leapSeconds));
  }

  private static Expectation expectation(YamlValue value) {
    YamlMapping given = value.mapping().allow("position", "antenna-height", "antenna", "receiver");
    double highest = Expectation.MAX_ANTENNA_HEIGHT_METERS;
    return new Expectation(
        given.get("position", PositionValue::read),
        given.get("antenna-height", height -> new Enu(0, 0, height.number(-highest, highest))),
        given.get("antenna", StationOptions::equipment, ""),
        given.get("receiver", StationOptions::equipment, ""));
  }

  private static String equipment(YamlValue value) {
    if (value.text().length() > Expectation.MAX_NAME_LENGTH) {
      throw value.expected("a name of at most " + Expectation.MAX_NAME_LENGTH + " characters");
    }
    return value.text();
  }

  private static double speed(YamlValue value) {
    return value.text().equalsIgnoreCase("max")
        ? Double.POSITIVE_INFINITY
        : value.number(0.01, 1e6);
  }

  private static @Nullable Gga gga(YamlValue value, @Nullable Gga ofPosition) {
    if (value.isMapping()) {
      return PositionValue.toGga(PositionValue.read(value));
    }
    if (value.flag() && ofPosition == null) {
      throw value.refuse("gga needs a position, or a latitude and longitude of its own");
    }
    return value.flag() ? ofPosition : null;
  }

  private Map<Limit, Double> limits(YamlValue value) {
    YamlMapping given =
        value.mapping().allow(Arrays.stream(Limit.values()).map(Limit::key).toList());
    Map<Limit, Double> limits = new HashMap<>();
    for (Limit limit : Limit.values()) {
      double most = limit.key().endsWith("-percent") ? 100 : 1e6;
      double least = limit.key().endsWith("-ratio") ? 1 : 0.001;
      double number = given.get(limit.key(), v -> v.number(least, most), settings.limit(limit));
      if (number != limit.defaultValue()) {
        limits.put(limit, number);
      }
    }
    return limits;
  }
}
