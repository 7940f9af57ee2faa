package io.epochwatch.input.file;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a capture, which is a file with a recorded RTCM 3 stream, into epochs, metadata and
 * ephemerides. It feeds the file in blocks to the same {@link RtcmDecoder} that live streams use,
 * and can continue into the next file of a recording.
 */
public final class CaptureReader {
  /** A capture must have an observation or an ephemeris this near to its start. */
  public static final int SEARCH_BYTES = 1 << 20;

  private static final int BLOCK_BYTES = 1 << 14;

  private InputStream in;
  private final RtcmDecoder decoder;
  private final List<StationRecord> decoded = new ArrayList<>();
  private final byte[] block = new byte[BLOCK_BYTES];
  private @Nullable Exception failure;
  private boolean ended;

  public CaptureReader(InputStream in, ReadOptions options) {
    this.in = in;
    WeekSource week =
        options.date() == null ? WeekSource.fromStream() : WeekSource.onDate(options.date());
    decoder = new RtcmDecoder(week, options.leapSeconds(), decoded::add);
  }

  /**
   * Supplies GLONASS channels. MSM4 and MSM6 messages lack them, and their phases cannot be decoded
   * without.
   */
  public void assumeChannels(Map<Satellite, Integer> channels) {
    channels.forEach(decoder::assumeChannel);
  }

  /** The time of the first epoch, if there is one that can be dated. */
  public static @Nullable GpsTime start(InputFile file, ReadOptions options) {
    StationRecord first = findFirst(file, options, Long.MAX_VALUE, Epoch.class::isInstance);
    return first instanceof Epoch epoch ? epoch.time() : null;
  }

  /** The first position that the capture declares near its start, if it does. */
  public static @Nullable Vector3 declaredPosition(InputFile file, ReadOptions options) {
    StationRecord first =
        findFirst(
            file,
            options,
            SEARCH_BYTES,
            record -> record instanceof StationMetadata metadata && metadata.position() != null);
    return first instanceof StationMetadata metadata ? metadata.position() : null;
  }

  /**
   * The first record that passes a test, within so many bytes of the file; null if there is none.
   */
  private static @Nullable StationRecord findFirst(
      InputFile file, ReadOptions options, long maxBytes, Predicate<StationRecord> test) {
    try (UnpackedFile in = file.open()) {
      CaptureReader capture = new CaptureReader(in, options);
      for (List<StationRecord> next = capture.next();
          next != null && in.packedBytesRead() < maxBytes;
          next = capture.next()) {
        for (StationRecord record : next) {
          if (test.test(record)) {
            return record;
          }
        }
      }
      return null;
    } catch (IOException reportedWhenRead) {
      return null;
    }
  }

  /** Delivers the ephemerides alone, and then throws if the capture ended early. */
  public static void readEphemerides(InputStream in, ReadOptions options, Consumer<Ephemeris> out) {
    CaptureReader capture = new CaptureReader(in, options);
    for (List<StationRecord> next = capture.next(); next != null; next = capture.next()) {
      for (StationRecord record : next) {
        if (record instanceof Ephemeris ephemeris) {
          out.accept(ephemeris);
        }
      }
    }
    if (capture.failure != null) {
      throw new BadInputException(String.valueOf(capture.failure.getMessage()), capture.failure);
    }
  }

  /** The next block's records, in a list that the next call reuses; null at the end. */
  @Nullable List<StationRecord> next() {
    if (ended) {
      return null;
    }
    List<StationRecord> records = nextOfFile();
    return records == null ? finish() : records;
  }

  /**
   * As {@link #next}, but at the end of the file it does not flush the decoder, because the next
   * file may complete a frame or an epoch.
   */
  public @Nullable List<StationRecord> nextOfFile() {
    int count = ended ? -1 : read();
    if (count < 0) {
      return null;
    }
    decoded.clear();
    try {
      decoder.accept(ByteBuffer.wrap(block, 0, count), Epoch.NO_ARRIVAL);
    } catch (BadInputException e) {
      failure = e;
      ended = true;
    }
    return decoded;
  }

  /** Goes on in the next file of the same stream. */
  public void continueIn(InputStream next) {
    in = next;
  }

  /** Ends the stream, and gives the records that were kept back. */
  public List<StationRecord> finish() {
    decoded.clear();
    try {
      if (!ended) {
        decoder.finish();
      }
    } catch (BadInputException e) {
      failure = e;
    }
    ended = true;
    return decoded;
  }

  private int read() {
    try {
      return in.read(block);
    } catch (IOException e) {
      failure = e;
      return -1;
    }
  }

  /** Why the capture could not be read to its end. */
  public @Nullable Exception failure() {
    return failure;
  }

  public StreamCounts takeCounts() {
    return decoder.takeCounts();
  }
}
