package io.epochwatch.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * The {@code reports} section of the configuration file. It makes the monitor write a report in
 * Anubis's formats for each station at the end of every day or hour.
 */
public record ReportsSection(Path directory, Period period, Set<Format> formats) {
  /** The span of one report. */
  public enum Period {
    DAY,
    HOUR
  }

  /** Anubis's extraction file and its QC XML. */
  public enum Format {
    XTR,
    XML
  }

  static ReportsSection read(YamlMapping section) {
    section.allow("directory", "period", "formats");
    return new ReportsSection(
        section.require("directory").path(),
        section.get("period", value -> value.choice(Period.class), Period.DAY),
        section.get("formats", ReportsSection::formats, Set.of(Format.XTR, Format.XML)));
  }

  private static Set<Format> formats(YamlValue value) {
    List<Format> formats = value.list().stream().map(item -> item.choice(Format.class)).toList();
    if (formats.isEmpty()) {
      throw value.expected("xtr, xml or both");
    }
    return Set.copyOf(formats);
  }
}
