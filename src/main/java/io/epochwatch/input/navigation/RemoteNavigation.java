package io.epochwatch.input.navigation;

import io.epochwatch.download.DatedAddress;
import io.epochwatch.download.Downloader;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.NotGnssData;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.unpack.StoredFile;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.orbit.Orbits;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The navigation files behind one HTTP address. It decides which days' files are needed and when to
 * ask for them again, and keeps them in a {@link NavigationCache}. A download replaces the cached
 * copy only if it holds ephemerides, so an error page or a half-written file never costs a good
 * copy.
 */
public final class RemoteNavigation {

  /**
   * A copy that was fetched this many days after its day began is complete, and is never asked for
   * again. Until then a data centre may add the records of stations that deliver late.
   */
  private static final int DAYS_TO_COMPLETE = 3;

  /** For this long after midnight, ephemerides of the day before are still valid. */
  private static final double OVERLAP_SECONDS = Orbits.maxAgeSeconds(GnssSystem.GALILEO);

  /** Bounds the memory of the versions that the server has sent. */
  private static final int MAX_VERSIONS = 100;

  /**
   * One day's file.
   *
   * @param copy the cached copy, which may be outdated if there is a failure; null without one
   * @param failure why the file could not be fetched; null if it was, or did not need to be
   */
  public record Fetched(@Nullable Path copy, @Nullable FileProblem failure) {}

  private final DatedAddress address;
  private final NavigationCache cache;
  private final Duration refresh;
  private final InstantSource clock;
  private final Downloader downloader;
  private final Map<URI, Downloader.Version> versions = new HashMap<>();

  /** After a failure of the whole server, it is left alone until then. */
  private Instant retryTime = Instant.MIN;

  private String serverFailure = "";

  /** Prepares the downloads without connecting. */
  public RemoteNavigation(
      DatedAddress address, NavigationCache cache, Duration refresh, InstantSource clock) {
    this.address = address;
    this.cache = cache;
    this.refresh = refresh;
    this.clock = clock;
    downloader = new Downloader(address, Downloader.TIME_LIMIT);
  }

  /** The cached copies that may cover a day, the day's own first. This asks no server. */
  public List<Path> cached(LocalDate day) {
    return Stream.of(day, day.minusDays(1))
        .map(each -> cache.placeOf(address.on(each)))
        .distinct()
        .filter(Files::isRegularFile)
        .toList();
  }

  /**
   * Fetches the files for the rest of a day, from this time on. The first is the day's own. The
   * file of the day before follows in the first hours of the day, and whenever the day's own is
   * missing.
   */
  public synchronized List<Fetched> fetch(GpsTime from) throws InterruptedException {
    LocalDate day = from.toDateTime().toLocalDate();
    Fetched own = fetch(day);
    return address.hasPlaceholders() && (own.copy == null || from.secondOfDay() < OVERLAP_SECONDS)
        ? List.of(own, fetch(day.minusDays(1)))
        : List.of(own);
  }

  private Fetched fetch(LocalDate day) throws InterruptedException {
    URI file = address.on(day);
    Path copy = cache.placeOf(file);
    String reason = null;
    try {
      if (isCurrent(copy, day)) {
        // Marks it as used, so that it is not evicted before it is read.
        Files.getFileAttributeView(copy, BasicFileAttributeView.class)
            .setTimes(null, FileTime.from(clock.instant()), null);
      } else if (clock.instant().isBefore(retryTime)) {
        reason = serverFailure;
      } else {
        download(file, copy, day);
      }
    } catch (Downloader.Failure e) {
      reason = String.valueOf(e.getMessage());
      if (e.concernsServer()) {
        serverFailure = reason;
        retryTime = clock.instant().plus(refresh.dividedBy(2));
      }
    } catch (BadInputException e) {
      reason = String.valueOf(e.getMessage());
    } catch (IOException e) {
      reason =
          "the cache "
              + cache
              + " cannot be written ("
              + ExplainedException.describe(e)
              + "); set another with nav-cache";
    }
    String folder = DatedAddress.shown(file).replaceFirst("[^/]*$", "");
    return new Fetched(
        Files.isRegularFile(copy) ? copy : null,
        reason == null
            ? null
            : new FileProblem(
                Path.of(NavigationCache.nameOf(file)),
                0,
                "not fetched from " + folder + ": " + reason));
  }

  private boolean isCurrent(Path copy, LocalDate day) throws IOException {
    if (!Files.isRegularFile(copy) || Files.size(copy) == 0) {
      return false;
    }
    Instant confirmed = Files.getLastModifiedTime(copy).toInstant();
    Instant complete = day.plusDays(DAYS_TO_COMPLETE).atStartOfDay(ZoneOffset.UTC).toInstant();
    return (address.hasPlaceholders() && confirmed.isAfter(complete))
        || Duration.between(confirmed, clock.instant()).abs().compareTo(refresh) < 0;
  }

  private void download(URI file, Path copy, LocalDate day)
      throws Downloader.Failure, IOException, InterruptedException {
    Downloader.Version known = Files.isRegularFile(copy) ? versions.get(file) : null;
    Downloader.Download download =
        downloader.get(file, known == null ? Downloader.Version.NONE : known);
    if (download != null) {
      Path draft = cache.draft(download.bytes());
      try {
        requireBetter(draft, copy, ReadOptions.DEFAULT.withDate(day));
        Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      if (versions.size() == MAX_VERSIONS) {
        versions.clear();
      }
      versions.put(file, download.version());
    }
    Files.setLastModifiedTime(copy, FileTime.from(clock.instant()));
    cache.evict(clock.instant());
  }

  /** Throws if the download holds no ephemerides, or is damaged and holds fewer than the copy. */
  private static void requireBetter(Path download, Path copy, ReadOptions options) {
    Navigation fresh = read(download, options);
    if (fresh.records().isEmpty()) {
      throw new BadInputException("the file holds no ephemeris that can be used");
    }
    if (!fresh.damage().isEmpty()
        && Files.isRegularFile(copy)
        && fresh.records().size() < recordsOf(copy, options)) {
      throw new BadInputException("the file is damaged: " + fresh.damage().get(0).cause());
    }
  }

  private static int recordsOf(Path copy, ReadOptions options) {
    try {
      return read(copy, options).records().size();
    } catch (BadInputException unreadable) {
      return 0;
    }
  }

  private static Navigation read(Path path, ReadOptions options) {
    try {
      InputFile file = InputFile.probe(StoredFile.of(path), options);
      if (file.kind() == InputFile.Kind.OBSERVATIONS) {
        throw new BadInputException("the file holds observations, not navigation data");
      }
      if (isTooLarge(file)) {
        throw new BadInputException(Downloader.TOO_LARGE + " when it is unpacked");
      }
      return new Navigation(List.of(file), options);
    } catch (NotGnssData | IOException e) {
      throw new BadInputException(
          "the answer is no navigation file: " + FileProblem.of(path, e).cause(), e);
    }
  }

  private static boolean isTooLarge(InputFile file) {
    try (UnpackedFile in = file.open()) {
      in.skipNBytes(Downloader.MAX_BYTES + 1L);
      return true;
    } catch (IOException endedOrDamaged) {
      return false;
    }
  }
}
