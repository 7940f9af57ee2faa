package io.epochwatch.rinex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.line.RinexException;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Test helper that builds small RINEX files as strings, and runs the reader on them. Each character
 * of a string stands for one byte of the file.
 */
public final class Texts {
  public static final String END = line("", "END OF HEADER");
  public static final String POSITION =
      line("  3582105.2910   532589.7313  5232754.8054", "APPROX POSITION XYZ");
  public static final String GPS_TYPES = line("G    2 C1C L1C", "SYS / # / OBS TYPES");
  public static final GpsTime START = GpsTime.parse("2020-06-25T00:00:00");

  /** The records, the warnings and the first fault from reading a text. */
  record Read(List<StationRecord> records, List<String> warnings, @Nullable RinexException damage) {
    <T> List<T> all(Class<T> kind) {
      return records.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** The epochs of a text. Fails if the text is damaged. */
    List<Epoch> epochs() {
      assertThat(damage).isNull();
      return all(Epoch.class);
    }
  }

  private Texts() {}

  public static String line(String content, String label) {
    return content + " ".repeat(60 - content.length()) + label + "\n";
  }

  public static String first(String version, String type, String system) {
    return line(format("%9s%11s%-20s%s", version, "", type, system), "RINEX VERSION / TYPE");
  }

  public static String header(String version, String... lines) {
    return first(version, "OBSERVATION DATA", "M") + String.join("", lines) + END;
  }

  /** A version 3 epoch line, at a second after {@link #START}. */
  public static String epoch(int second, int flag, int count) {
    return format(
        "> 2020 06 25 %02d %02d%11.7f  %d%3d\n",
        second / 3600, second / 60 % 60, (double) (second % 60), flag, count);
  }

  /** Observation fields with blank flags; NaN gives a blank field. */
  public static String fields(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Double.isNaN(value) ? " ".repeat(16) : format("%14.3f  ", value))
        .collect(Collectors.joining("", "", "\n"));
  }

  /** Epochs of G05 for {@link #GPS_TYPES}. */
  public static String epochs(int... seconds) {
    return Arrays.stream(seconds)
        .mapToObj(at -> epoch(at, 0, 1) + "G05" + fields(2.2e7 + at, 1.1e8 + 5.255 * at))
        .collect(Collectors.joining());
  }

  /** A whole file of version 3. */
  public static String file(String marker, int... seconds) {
    return header("3.04", line(marker, "MARKER NAME"), POSITION, GPS_TYPES) + epochs(seconds);
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Returns the first damage. */
  private static @Nullable RinexException readThrough(
      ObservationReader reader, List<StationRecord> records) {
    RinexException first = null;
    while (true) {
      try {
        StationRecord record = reader.next();
        if (record == null) {
          return first;
        }
        records.add(record);
      } catch (RinexException e) {
        first = first == null ? e : first;
      }
    }
  }

  static Read read(String text) {
    List<StationRecord> records = new ArrayList<>();
    RinexReader reader = null;
    RinexException damage = null;
    try {
      reader =
          RinexReader.open(
              new ByteArrayInputStream(text.getBytes(ISO_8859_1)), LeapSeconds.BUILT_IN);
      if (reader instanceof ObservationReader observations) {
        damage = readThrough(observations, records);
      } else {
        ((NavigationReader) reader).read(records::add);
      }
    } catch (RinexException e) {
      damage = e;
    }
    return new Read(records, reader == null ? List.of() : reader.warnings(), damage);
  }
}
