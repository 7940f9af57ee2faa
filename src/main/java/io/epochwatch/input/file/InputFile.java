package io.epochwatch.input.file;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.filter.TimeTagOutlierFilter;
import io.epochwatch.input.unpack.Archive;
import io.epochwatch.input.unpack.StoredFile;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexReader;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.rinex.declared.FileName;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.sp3.Sp3File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One input file, on disk or inside an archive, that has been identified by its content as RINEX
 * observations, navigation data (RINEX or SP3) or an RTCM 3 capture. For RINEX observations it also
 * holds the header and the time of the first epoch, which are needed to group and order the files.
 */
public final class InputFile {
  /** What a file holds. */
  public enum Kind {
    OBSERVATIONS,
    NAVIGATION,
    /** A recorded RTCM 3 stream. */
    CAPTURE
  }

  private final StoredFile stored;
  private final Kind kind;
  private @Nullable ObservationHeader header;
  private @Nullable GpsTime start;
  private boolean onlyEphemerides;
  private boolean sp3;

  private InputFile(StoredFile stored, Kind kind) {
    this.stored = stored;
    this.kind = kind;
  }

  /** Looks into a file; throws {@link BadInputException} if it cannot be used. */
  public static InputFile probe(StoredFile stored, ReadOptions options) throws IOException {
    try (UnpackedFile in = stored.open()) {
      byte[] head = in.peek(RinexReader.HEAD_BYTES);
      if (head.length == 0) {
        throw new NotGnssData("the file is empty");
      }
      // Test for tar first: its first bytes include its first member's, which may be a RINEX
      // header.
      if (Archive.isTar(head)) {
        throw new NotGnssData(ForeignFormat.describe(head));
      }
      if (Sp3File.recognises(head)) {
        InputFile orbits = new InputFile(stored, Kind.NAVIGATION);
        orbits.sp3 = true;
        return orbits;
      }
      if (RinexReader.recognises(head)) {
        return rinex(stored, in, options);
      }
      CaptureProbe start = CaptureProbe.read(in);
      start.requireUsable(head);
      InputFile capture = new InputFile(stored, Kind.CAPTURE);
      capture.onlyEphemerides = start.hasOnlyEphemerides();
      return capture;
    }
  }

  private static InputFile rinex(StoredFile stored, UnpackedFile in, ReadOptions options) {
    try {
      if (RinexReader.open(in, options.leapSeconds()) instanceof ObservationReader reader) {
        InputFile file = new InputFile(stored, Kind.OBSERVATIONS);
        file.header = reader.header();
        file.start = firstTime(reader, file.declaredSpan());
        return file;
      }
      return new InputFile(stored, Kind.NAVIGATION);
    } catch (RinexException e) {
      throw e.isOtherKind() ? new NotGnssData(e.reason()) : e;
    }
  }

  /**
   * The time of the first epoch that is no outlier. A wrong first date must not decide the order of
   * files.
   */
  private static @Nullable GpsTime firstTime(ObservationReader reader, DeclaredSpan declaredSpan) {
    List<GpsTime> times = new ArrayList<>();
    TimeTagOutlierFilter ordered =
        new TimeTagOutlierFilter(
            declaredSpan,
            record -> {
              if (record instanceof Epoch epoch) {
                times.add(epoch.time());
              }
            },
            outlier -> {});
    for (boolean ended = false; times.isEmpty() && !ended; ) {
      try {
        StationRecord next = reader.next();
        ended = next == null;
        if (next != null) {
          ordered.accept(next);
        }
      } catch (RinexException reportedWhenRead) {
        // The reader goes on at the next epoch.
      }
    }
    ordered.finish();
    return times.isEmpty() ? null : times.get(0);
  }

  /**
   * The span that the file's name declares, or else its header. It has not been compared with the
   * data.
   */
  public DeclaredSpan declaredSpan() {
    DeclaredSpan named = FileName.of(path()).span();
    return named.to() != null || header == null ? named : DeclaredSpan.ofHeader(header);
  }

  public static List<ObservationHeader> headers(List<InputFile> files) {
    return files.stream().map(InputFile::header).filter(Objects::nonNull).toList();
  }

  /** For a member of an archive, the archive's path followed by the member's. */
  public Path path() {
    return stored.path();
  }

  public Kind kind() {
    return kind;
  }

  /** Its size on disk. */
  public long bytes() {
    return stored.bytes();
  }

  /** Present for RINEX observations. */
  public @Nullable ObservationHeader header() {
    return header;
  }

  /** The first epoch of RINEX observations, if they have one. */
  public @Nullable GpsTime start() {
    return start;
  }

  /** Whether this is a capture of a stream that carries ephemerides and no observations. */
  public boolean hasOnlyEphemerides() {
    return onlyEphemerides;
  }

  /** Whether this navigation file holds precise orbits. */
  public boolean isSp3() {
    return sp3;
  }

  /** Opens the file's content, with any compression and other wrapping removed. */
  public UnpackedFile open() throws IOException {
    return stored.open();
  }

  /** Such as {@code RINEX 3.05 (Hatanaka)} or {@code RTCM 3}. */
  public String format() {
    if (header == null) {
      return kind == Kind.CAPTURE ? "RTCM 3" : sp3 ? "SP3" : "RINEX navigation";
    }
    String compact = header.compact() ? " (Hatanaka)" : "";
    return String.format(Locale.ROOT, "RINEX %.2f%s", header.version(), compact);
  }
}
