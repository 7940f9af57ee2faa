package io.epochwatch.input;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.rinex.ObservationHeader;
import io.epochwatch.station.StationName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which files are of one station. */
final class Grouping {
  /** Headers of one station may each carry that file's own code position. */
  private static final double SAME_PLACE_METERS = 100;

  private Grouping() {}

  /**
   * The files by station, in order of first mention. The file name tells the station; files that
   * are named freely are also joined where their headers show one station at different times.
   */
  static Map<String, List<InputFile>> byStation(List<InputFile> files) {
    Map<String, List<InputFile>> byMarker = new HashMap<>();
    for (InputFile file : files) {
      if (!marker(file).isEmpty()) {
        byMarker.computeIfAbsent(marker(file), marker -> new ArrayList<>()).add(file);
      }
    }
    byMarker.values().removeIf(group -> !arePieces(group));
    Map<String, List<InputFile>> byName = new LinkedHashMap<>();
    for (InputFile file : files) {
      String name = byMarker.containsKey(marker(file)) ? marker(file) : StationName.of(file.path());
      byName.computeIfAbsent(name, key -> new ArrayList<>()).add(file);
    }
    return byName;
  }

  /** The marker name of a RINEX file whose own name follows no convention; else empty. */
  private static String marker(InputFile file) {
    ObservationHeader header = file.header();
    return header == null || StationName.isConventional(file.path()) ? "" : header.marker().name();
  }

  private static boolean arePieces(List<InputFile> files) {
    Set<@Nullable GpsTime> starts = new HashSet<>();
    for (InputFile file : files) {
      starts.add(file.start());
    }
    List<ObservationHeader> headers = InputFile.headers(files);
    return files.size() > 1
        && starts.size() == files.size()
        && headers.stream().allMatch(header -> agree(headers.get(0).station(), header.station()));
  }

  private static boolean agree(StationMetadata a, StationMetadata b) {
    if (a.position() != null && b.position() != null) {
      return a.position().minus(b.position()).length() < SAME_PLACE_METERS;
    }
    return a.receiverSerial().equals(b.receiverSerial());
  }
}
