package io.epochwatch.input;

import io.epochwatch.download.NavigationSources;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.NotGnssData;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.input.navigation.NavigationCache;
import io.epochwatch.input.navigation.NavigationDownloads;
import io.epochwatch.input.unpack.Archive;
import io.epochwatch.input.unpack.StoredFile;
import io.epochwatch.station.StationName;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The input files of a command such as {@code check} or {@code convert}. It searches the files,
 * folders and archives that the user named, identifies each file by its content, and sorts them
 * into observations and navigation data. {@link #stations} then groups the observations by station,
 * ready to be read.
 */
public final class InputSet {
  private static final int MAX_PROBLEMS_SHOWN = 10;

  private final ReadOptions options;
  private final List<InputFile> observations = new ArrayList<>();
  private final List<InputFile> navigationFiles = new ArrayList<>();
  private final List<FileProblem> problems = new ArrayList<>();
  private final List<FileProblem> ignored = new ArrayList<>();
  private final Set<Path> seenAsInput = new HashSet<>();
  private final Set<Path> seenAsNavigation = new HashSet<>();
  private @Nullable NavigationDownloads downloads;
  private @Nullable Navigation navigation;

  private InputSet(ReadOptions options) {
    this.options = options;
  }

  /**
   * Looks at the start of each file. One that cannot be used is listed in {@link #problems}.
   *
   * @param inputs observations, captures and navigation files, or folders of them
   * @param navigation navigation files, or captures to be read for their ephemerides only
   */
  public static InputSet scan(List<Path> inputs, List<Path> navigation, ReadOptions options) {
    InputSet set = new InputSet(options);
    for (Path path : inputs) {
      set.add(path, false, true);
    }
    for (Path path : navigation) {
      set.add(path, true, true);
    }
    set.takeEphemerisStreamsAsNavigation();
    return set;
  }

  /** As the other {@code scan}. Addresses are fetched only at the first {@link #navigation}. */
  public static InputSet scan(
      List<Path> inputs, NavigationSources navigation, NavigationCache cache, ReadOptions options) {
    InputSet set = scan(inputs, navigation.paths(), options);
    if (!navigation.addresses().isEmpty()) {
      set.downloads = new NavigationDownloads(navigation.addresses(), cache);
    }
    return set;
  }

  private void add(Path path, boolean asNavigation, boolean named) {
    try {
      boolean folder = Files.isDirectory(path);
      Path real = folder || Files.isRegularFile(path) ? path.toRealPath() : path;
      if (!(asNavigation ? seenAsNavigation : seenAsInput).add(real)) {
        return;
      }
      if (folder) {
        addFolder(path, asNavigation);
        return;
      }
      StoredFile file = StoredFile.of(path);
      List<StoredFile> members =
          Archive.members(path, damage -> problems.add(FileProblem.of(path, damage)));
      boolean alreadyAdded = asNavigation && seenAsInput.contains(real);
      for (StoredFile stored : members == null ? List.of(file) : members) {
        addFile(stored, asNavigation, named && members == null, alreadyAdded);
      }
    } catch (IOException | BadInputException | DirectoryIteratorException e) {
      problems.add(FileProblem.of(path, e));
    }
  }

  private void addFile(
      StoredFile stored, boolean asNavigation, boolean named, boolean alreadyAdded) {
    try {
      InputFile file = InputFile.probe(stored, options);
      if (asNavigation && file.kind() == InputFile.Kind.OBSERVATIONS) {
        throw new NotGnssData("holds observations, not navigation data");
      } else if (file.kind() != InputFile.Kind.NAVIGATION) {
        (asNavigation ? navigationFiles : observations).add(file);
      } else if (!alreadyAdded) {
        navigationFiles.add(file);
      }
    } catch (NotGnssData e) {
      (named ? problems : ignored).add(FileProblem.of(stored.path(), e));
    } catch (IOException | BadInputException e) {
      problems.add(FileProblem.of(stored.path(), e));
    }
  }

  /**
   * Treats captures that hold only ephemerides as navigation data, unless there is no other input.
   */
  private void takeEphemerisStreamsAsNavigation() {
    List<InputFile> streams = observations.stream().filter(InputFile::hasOnlyEphemerides).toList();
    if (streams.size() < observations.size()) {
      observations.removeAll(streams);
      navigationFiles.addAll(streams);
    }
  }

  private void addFolder(Path folder, boolean asNavigation) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder)) {
      for (Path entry : listing) {
        if (!Files.isHidden(entry)) {
          entries.add(entry);
        }
      }
    }
    Collections.sort(entries);
    for (Path entry : entries) {
      add(entry, asNavigation, false);
    }
  }

  public ReadOptions options() {
    return options;
  }

  /** The stations in the order in which they were named, each with its files joined. */
  public List<StationFiles> stations() {
    List<StationFiles> stations = new ArrayList<>();
    for (Map.Entry<String, List<InputFile>> entry :
        StationGrouping.byStation(observations, options).entrySet()) {
      stations.add(join(entry.getKey(), entry.getValue()));
    }
    return stations;
  }

  /** Each file by itself, as if no two were of one station. */
  public List<StationFiles> separateFiles() {
    List<StationFiles> stations = new ArrayList<>();
    for (InputFile file : observations) {
      stations.add(join(StationName.of(file.path()), List.of(file)));
    }
    return stations;
  }

  /** Every file of observations and every capture, in the order in which they were named. */
  public List<InputFile> observationFiles() {
    return Collections.unmodifiableList(observations);
  }

  /** Makes one station of these files, whatever their names say. */
  public StationFiles join(String name, List<InputFile> files) {
    List<InputFile> sorted = new ArrayList<>(files);
    if (sorted.size() > 1) {
      Map<Path, GpsTime> starts = new HashMap<>();
      for (InputFile file : files) {
        GpsTime start =
            file.kind() == InputFile.Kind.CAPTURE
                ? CaptureReader.start(file, options)
                : file.start();
        starts.put(file.path(), start == null ? new GpsTime(Long.MAX_VALUE) : start);
      }
      sorted.sort(Comparator.comparing(file -> starts.get(file.path())));
    }
    return new StationFiles(name, sorted, this, Map.of());
  }

  /** The ephemerides of all navigation files, which are fetched and read at the first call. */
  public synchronized Navigation navigation() {
    if (navigation == null) {
      navigation =
          downloads == null ? new Navigation(navigationFiles, options) : withDownloads(downloads);
    }
    return navigation;
  }

  /** Only a pass over the observations tells their days, since captures declare none. */
  private Navigation withDownloads(NavigationDownloads wanted) {
    stations().forEach(station -> station.withoutNavigation().read(wanted));
    InputSet copies = scan(List.of(), wanted.fetch(), options);
    copies.problems.forEach(wanted::addFailure);
    List<InputFile> all = new ArrayList<>(navigationFiles);
    all.addAll(copies.navigationFiles);
    return new Navigation(all, options, wanted);
  }

  /** The ephemerides of the local navigation files that can be used on one day. */
  public Navigation navigationOf(LocalDate day) {
    return Navigation.ofDay(day, navigationFiles, options);
  }

  /**
   * If navigation files are to be fetched, has the reader deliver the epochs that do not come from
   * files, so that their days are fetched too.
   */
  public void fetchNavigationFor(Consumer<Consumer<StationRecord>> reader) {
    if (downloads != null) {
      reader.accept(FilterChain.of(options.filter(), downloads).beginning());
    }
  }

  /**
   * Returns a consumer that applies this set's filter and navigation data to one station's records
   * that do not come from its files, such as records from Kafka.
   */
  public Consumer<StationRecord> prepare(Consumer<StationRecord> out) {
    return FilterChain.of(options.filter(), FilterChain.withNavigation(this, out)).beginning();
  }

  /** Whether any navigation file was found; this does not read them. */
  public boolean hasNavigationFiles() {
    return !navigationFiles.isEmpty();
  }

  /** Whether the path is one of the files that were named or found, under any name. */
  public boolean contains(Path path) throws IOException {
    if (!Files.exists(path)) {
      return false;
    }
    Set<Path> files = new HashSet<>(seenAsInput);
    files.addAll(seenAsNavigation);
    ignored.forEach(other -> files.remove(realPath(other.file())));
    for (Path file : files) {
      if (Files.exists(file) && !Files.isDirectory(file) && Files.isSameFile(file, path)) {
        return true;
      }
    }
    return false;
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException inAnArchive) {
      return path;
    }
  }

  /** The files that cannot be used at all. */
  public List<FileProblem> problems() {
    return Collections.unmodifiableList(problems);
  }

  /** The files in folders that are not GNSS data. */
  public List<FileProblem> ignored() {
    return Collections.unmodifiableList(ignored);
  }

  /** Returns this set, or throws with the reasons if there are no observations in it. */
  public InputSet requireObservations() {
    if (!observations.isEmpty()) {
      return this;
    }
    List<String> reasons = new ArrayList<>();
    problems.stream().limit(MAX_PROBLEMS_SHOWN).forEach(problem -> reasons.add(problem.toString()));
    if (problems.size() > MAX_PROBLEMS_SHOWN) {
      reasons.add("and " + (problems.size() - MAX_PROBLEMS_SHOWN) + " more files cannot be used");
    }
    if (reasons.isEmpty()) {
      reasons.add(
          hasNavigationFiles()
              ? "the inputs hold navigation data only; add a file of observations"
              : "no RINEX observations or RTCM captures were found in the inputs");
    }
    throw new BadInputException(String.join("\n", reasons));
  }

  /** Throws if writing to this path would overwrite one of the inputs. */
  public void refuseAsOutput(Path file) throws IOException {
    if (contains(file)) {
      throw new BadInputException(file + ": is one of the inputs; name another file to write");
    }
  }
}
