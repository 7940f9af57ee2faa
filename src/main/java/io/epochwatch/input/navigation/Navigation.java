package io.epochwatch.input.navigation;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.rinex.NavigationReader;
import io.epochwatch.rinex.RinexReader;
import io.epochwatch.sp3.OrbitTable;
import io.epochwatch.sp3.Sp3File;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * All ephemerides from a command's navigation inputs (RINEX navigation files, SP3 files and RTCM
 * captures), loaded into memory and sorted by when they become usable. It is immutable, so all
 * stations and threads share one instance.
 */
public final class Navigation {
  /** About 300 MB of heap, or seven weeks of the IGS's merged files. */
  public static final int MAX_RECORDS = 1_000_000;

  /**
   * Ephemerides are delivered this much early, to cover the signal's travel time and the orbit
   * table's look-ahead.
   */
  private static final double MARGIN_SECONDS = 60;

  private final List<Ephemeris> records = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<FileProblem> damage = new ArrayList<>();
  private final Map<Satellite, Integer> channels = new TreeMap<>();
  private final int[] skipped = new int[GnssSystem.ALL.size()];

  private final Predicate<Ephemeris> wanted;

  public Navigation(List<InputFile> files, ReadOptions options) {
    this(files, options, ephemeris -> true);
  }

  /** Keeps only the ephemerides that can be used on one day, or in the minutes around it. */
  public static Navigation ofDay(LocalDate day, List<InputFile> files, ReadOptions options) {
    GpsTime noon = GpsTime.of(day.atTime(12, 0));
    double reachSeconds = 13 * 3600 + Orbits.maxAgeSeconds(GnssSystem.GALILEO);
    return new Navigation(
        files, options, each -> Math.abs(each.referenceTime().secondsSince(noon)) < reachSeconds);
  }

  /** Reads files of which some were downloaded, and also reports the downloads that failed. */
  public Navigation(List<InputFile> files, ReadOptions options, NavigationDownloads downloads) {
    this(files, options);
    warnings.addAll(downloads.warnings());
    damage.addAll(downloads.failures());
  }

  private Navigation(List<InputFile> files, ReadOptions options, Predicate<Ephemeris> wanted) {
    this.wanted = wanted;

    OrbitTable precise = new OrbitTable();
    for (InputFile file : files) {
      if (file.isSp3()) {
        loadSp3(file, options, precise);
      } else {
        loadBroadcast(file, options);
      }
    }
    warnings.addAll(precise.interpolate(records::add));
    records.removeIf(wanted.negate());
    records.sort(Comparator.comparingLong(Navigation::dueNanos));
    for (Ephemeris ephemeris : records) {
      if (channelOf(ephemeris) != Signal.NO_CHANNEL) {
        channels.putIfAbsent(ephemeris.satellite(), channelOf(ephemeris));
      }
    }
  }

  private void loadBroadcast(InputFile file, ReadOptions options) {
    int before = records.size();
    Consumer<Ephemeris> keep = this::keep;
    try (UnpackedFile in = file.open()) {
      if (file.kind() == InputFile.Kind.CAPTURE) {
        CaptureReader.readEphemerides(in, options, keep);
      } else if (RinexReader.open(in, options.leapSeconds()) instanceof NavigationReader reader) {
        loadRinex(reader, FileProblem.printable(file.path()), keep);
      }
      if (records.size() == before) {
        warnings.add(FileProblem.printable(file.path()) + ": holds no ephemeris that can be used");
      }
    } catch (IOException | BadInputException e) {
      damage.add(FileProblem.of(file.path(), e));
    }
  }

  private void loadSp3(InputFile file, ReadOptions options, OrbitTable table) {
    try (UnpackedFile in = file.open()) {
      Sp3File sp3 = new Sp3File(in, options.leapSeconds());
      for (Sp3File.Damage line : sp3.damage()) {
        damage.add(new FileProblem(file.path(), line.line(), line.cause()));
      }
      for (String warning : sp3.warnings()) {
        warnings.add(FileProblem.printable(file.path()) + ": " + warning);
      }
      table.add(sp3);
    } catch (IOException | BadInputException e) {
      damage.add(FileProblem.of(file.path(), e));
    }
  }

  private void loadRinex(NavigationReader reader, String name, Consumer<Ephemeris> keep) {
    try {
      reader.read(keep);
    } finally {
      for (String warning : reader.warnings()) {
        warnings.add(name + ", " + warning);
      }
      for (GnssSystem system : GnssSystem.ALL) {
        skipped[system.ordinal()] += reader.skipped(system);
      }
    }
  }

  private void keep(Ephemeris ephemeris) {
    if (records.size() == MAX_RECORDS) {
      throw new BadInputException(
          "the navigation data passes the limit of " + MAX_RECORDS + " records; give fewer days");
    }
    if (wanted.test(ephemeris)) {
      records.add(ephemeris);
    }
  }

  /** When a station is given the ephemeris: shortly before it is first usable. */
  static long dueNanos(Ephemeris ephemeris) {
    double leadSeconds = Orbits.maxLeadSeconds(ephemeris) + MARGIN_SECONDS;
    return ephemeris.referenceTime().plusSeconds(-leadSeconds).nanos();
  }

  static int channelOf(Ephemeris ephemeris) {
    return ephemeris instanceof StateVectorEphemeris state ? state.channel() : Signal.NO_CHANNEL;
  }

  /** Every record, repeats too, in the order in which they become usable. */
  public List<Ephemeris> records() {
    return Collections.unmodifiableList(records);
  }

  public List<Ephemeris> recordsOf(Set<GnssSystem> systems) {
    return records.stream().filter(each -> systems.contains(each.satellite().system())).toList();
  }

  /** The number of RINEX 4 ephemerides passed over for their message, such as CNAV. */
  public int skipped(GnssSystem system) {
    return skipped[system.ordinal()];
  }

  /** Each GLONASS satellite's earliest frequency channel. */
  public Map<Satellite, Integer> glonassChannels() {
    return Collections.unmodifiableMap(channels);
  }

  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** The faults found in the files. The readable records of those files are still used. */
  public List<FileProblem> damage() {
    return Collections.unmodifiableList(damage);
  }
}
