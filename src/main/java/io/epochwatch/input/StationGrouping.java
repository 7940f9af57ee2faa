package io.epochwatch.input;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.station.StationName;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Groups input files by station, and names each station. The file name normally decides. Marker
 * names, positions, receiver serial numbers and start times are used to separate different stations
 * whose files have the same name, and to join freely named files of one station.
 */
final class StationGrouping {
  /**
   * Positions closer than this are the same place. Each header may hold its own rough code
   * position.
   */
  private static final double SAME_PLACE_METERS = 100;

  /** Two receivers that log side by side are started within a few minutes of each other. */
  private static final double SAME_START_SECONDS = 300;

  /**
   * What a file says of its station. Text that it does not give is empty.
   *
   * @param systems those that it may hold
   */
  private record Identity(
      InputFile file,
      boolean conventional,
      String marker,
      String serial,
      @Nullable Vector3 position,
      @Nullable GpsTime start,
      Set<GnssSystem> systems) {
    static Identity of(InputFile file, ReadOptions options) {
      boolean conventional = StationName.isConventional(file.path());
      ObservationHeader header = file.header();
      if (header == null) {
        Vector3 position = CaptureReader.declaredPosition(file, options);
        GpsTime start = CaptureReader.start(file, options);
        return new Identity(
            file, conventional, "", "", position, start, Set.copyOf(GnssSystem.ALL));
      }
      StationMetadata station = header.station();
      return new Identity(
          file,
          conventional,
          header.marker().name(),
          station.receiverSerial(),
          station.position(),
          file.start(),
          header.types().keySet());
    }

    /**
     * Whether both hold one system from about the same moment, so that neither continues the other.
     */
    boolean startsTogetherWith(Identity other, double withinSeconds) {
      return start != null
          && other.start != null
          && Math.abs(start.secondsSince(other.start)) <= withinSeconds
          && !Collections.disjoint(systems, other.systems);
    }

    boolean isElsewhereThan(Identity other) {
      return position != null
          && other.position != null
          && position.minus(other.position).length() >= SAME_PLACE_METERS;
    }

    boolean hasOtherReceiverThan(Identity other) {
      return differ(serial, other.serial);
    }

    private static boolean differ(String one, String other) {
      return !one.isEmpty() && !other.isEmpty() && !one.equalsIgnoreCase(other);
    }

    /**
     * Whether two files whose names give the same station are really of two. Names that follow a
     * RINEX convention need stronger evidence to be separated.
     */
    boolean isOtherStationThan(Identity other) {
      boolean sideBySide = startsTogetherWith(other, SAME_START_SECONDS);
      if (conventional) {
        return sideBySide && (isElsewhereThan(other) || hasOtherReceiverThan(other));
      }
      return differ(marker, other.marker)
          || isElsewhereThan(other)
          || (sideBySide
              && (hasOtherReceiverThan(other) || !Objects.equals(position, other.position)));
    }
  }

  private StationGrouping() {}

  /** Returns the files of each station, in the order in which the stations were first named. */
  static Map<String, List<InputFile>> byStation(List<InputFile> files, ReadOptions options) {
    Map<String, List<InputFile>> byMarker = new HashMap<>();
    for (InputFile file : files) {
      if (!marker(file).isEmpty()) {
        byMarker.computeIfAbsent(marker(file), marker -> new ArrayList<>()).add(file);
      }
    }
    byMarker.values().removeIf(group -> !areOneStation(group, options));

    Map<String, List<InputFile>> byName = new LinkedHashMap<>();
    for (InputFile file : files) {
      String name = byMarker.containsKey(marker(file)) ? marker(file) : StationName.of(file.path());
      byName.computeIfAbsent(name, key -> new ArrayList<>()).add(file);
    }
    Map<String, List<InputFile>> stations = new LinkedHashMap<>();
    byName.forEach(
        (name, sameName) -> {
          List<List<InputFile>> groups = splitByStation(sameName, options);
          for (List<InputFile> own : groups) {
            String wanted = groups.size() == 1 ? name : distinctName(name, own.get(0), groups);
            String free = wanted;
            for (int number = 2;
                stations.containsKey(free) || (groups.size() > 1 && byName.containsKey(free));
                number++) {
              free = wanted + "-" + number;
            }
            stations.put(free, own);
          }
        });
    return stations;
  }

  /** The marker name of a RINEX file whose own name follows no convention; else empty. */
  private static String marker(InputFile file) {
    ObservationHeader header = file.header();
    return header == null || StationName.isConventional(file.path()) ? "" : header.marker().name();
  }

  /**
   * Whether files with one marker name are parts of one station's data: they have the same place or
   * receiver, and no two start together with the same system.
   */
  private static boolean areOneStation(List<InputFile> files, ReadOptions options) {
    List<Identity> all = files.stream().map(file -> Identity.of(file, options)).toList();
    Identity first = all.get(0);
    for (int index = 1; index < all.size(); index++) {
      Identity each = all.get(index);
      boolean placed = first.position != null && each.position != null;
      if ((placed ? each.isElsewhereThan(first) : !each.serial.equals(first.serial))
          || all.subList(0, index).stream().anyMatch(other -> each.startsTogetherWith(other, 0))) {
        return false;
      }
    }
    return all.size() > 1;
  }

  private static List<List<InputFile>> splitByStation(List<InputFile> files, ReadOptions options) {
    boolean oneFolder = files.stream().map(StationGrouping::folder).distinct().count() == 1;
    // Captures of one name in one folder are taken as one recording. Decoding them to check is
    // slow.
    if (oneFolder && files.stream().allMatch(file -> file.header() == null)) {
      return List.of(files);
    }
    List<List<Identity>> stations = new ArrayList<>();
    for (InputFile file : files) {
      Identity identity = Identity.of(file, options);
      // If the file fits several stations, prefer the one whose files are in the same folder.
      List<Identity> station =
          stations.stream()
              .filter(known -> known.stream().noneMatch(identity::isOtherStationThan))
              .min(Comparator.comparing(known -> !folder(known.get(0).file).equals(folder(file))))
              .orElseGet(ArrayList::new);
      if (station.isEmpty()) {
        stations.add(station);
      }
      station.add(identity);
    }
    return stations.stream().map(station -> station.stream().map(Identity::file).toList()).toList();
  }

  /**
   * A distinct name for one of several stations with the same name: its marker if that is unique,
   * and otherwise its folder and the name.
   */
  private static String distinctName(String name, InputFile file, List<List<InputFile>> sameName) {
    String marker = marker(file);
    long alike =
        sameName.stream().filter(other -> marker(other.get(0)).equalsIgnoreCase(marker)).count();
    if (alike == 1 && StationName.isValid(marker)) {
      return marker;
    }
    Path folder = folder(file).getFileName();
    return folder == null ? name : StationName.inFileName(folder.toString()) + "-" + name;
  }

  private static Path folder(InputFile file) {
    return file.path().toAbsolutePath().resolveSibling("").normalize();
  }
}
