package io.epochwatch.input;

import io.epochwatch.gnss.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.ObservationHeader;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexException;
import io.epochwatch.rinex.RinexReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A file whose kind is known from its first bytes.
 *
 * @param bytes its size on disk
 * @param header present for RINEX observations
 * @param start the first epoch of RINEX observations, if they have one
 */
public record InputFile(
    Path path, Kind kind, long bytes, @Nullable ObservationHeader header, @Nullable GpsTime start) {

  /** What a file holds. */
  public enum Kind {
    OBSERVATIONS,
    NAVIGATION,
    /** A recorded RTCM 3 stream. */
    CAPTURE
  }

  /** Looks into a file; throws {@link BadInputException} if it cannot be used. */
  public static InputFile probe(Path path, ReadOptions options) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException("not a regular file; save the data to a file first");
    }
    long bytes = Files.size(path);
    try (Unpacked in = Unpacked.open(path)) {
      byte[] head = in.peek(RinexReader.HEAD_BYTES);
      if (RinexReader.recognises(head)) {
        return RinexReader.open(in, options.leapSeconds()) instanceof ObservationReader reader
            ? new InputFile(path, Kind.OBSERVATIONS, bytes, reader.header(), firstTime(reader))
            : new InputFile(path, Kind.NAVIGATION, bytes, null, null);
      }
      if (head.length == 0) {
        throw new NotGnssData("the file is empty");
      }
      if (Capture.recognises(in)) {
        return new InputFile(path, Kind.CAPTURE, bytes, null, null);
      }
      boolean zip = head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] == 3;
      throw new NotGnssData(
          zip ? "a zip archive; unpack it first" : "not GNSS data: neither RINEX nor RTCM 3");
    }
  }

  private static @Nullable GpsTime firstTime(ObservationReader reader) {
    try {
      for (StationRecord next = reader.next(); next != null; next = reader.next()) {
        if (next instanceof Epoch epoch) {
          return epoch.time();
        }
      }
      return null;
    } catch (RinexException reportedWhenRead) {
      return null;
    }
  }

  static List<ObservationHeader> headers(List<InputFile> files) {
    List<ObservationHeader> headers = new ArrayList<>();
    for (InputFile file : files) {
      if (file.header != null) {
        headers.add(file.header);
      }
    }
    return List.copyOf(headers);
  }

  /** Such as {@code RINEX 3.05 (Hatanaka)} or {@code RTCM 3}. */
  public String format() {
    if (header == null) {
      return kind == Kind.CAPTURE ? "RTCM 3" : "RINEX navigation";
    }
    String compact = header.compact() ? " (Hatanaka)" : "";
    return String.format(Locale.ROOT, "RINEX %.2f%s", header.version(), compact);
  }
}
