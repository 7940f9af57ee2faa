package io.epochwatch.rtcm.frame;

import java.nio.ByteBuffer;

/**
 * Finds the RTCM 3 frames in a byte stream that may also hold damaged frames and other protocols.
 * It finds the same frames however the bytes are split into buffers.
 *
 * <p>Directly after a valid frame the scanner is synchronised: it expects another frame there, and
 * waits until that is complete. Anywhere else a preamble may be a chance byte, so the scanner takes
 * the valid frame that <em>ends</em> first. A false header with a large length therefore never
 * delays the frames behind it.
 */
public final class FrameScanner {
  /** Receives each frame with the stream offset just past it. */
  @FunctionalInterface
  public interface Listener {
    void frame(Frame frame, long endOffset);
  }

  private static final int NOWHERE = -1;

  private final Listener listener;
  private final Counters counters;
  private final byte[] buffer = new byte[4 * Frame.MAX_BYTES];

  /** The stream offset of the buffer's first byte. */
  private long origin;

  private int start;
  private int limit;
  private boolean synchronised;
  private int reservedBits;

  /** The stream offset at which the next frame is expected, from the length of the last header. */
  private long expectedOffset = NOWHERE;

  /** While not synchronised: every candidate that ends at or before this offset has failed. */
  private long searchedOffset;

  public FrameScanner(Listener listener, Counters counters) {
    this.listener = listener;
    this.counters = counters;
  }

  /** Consumes the remaining bytes. */
  public void accept(ByteBuffer bytes) {
    counters.bytes += bytes.remaining();
    while (bytes.hasRemaining()) {
      System.arraycopy(buffer, start, buffer, 0, limit - start);
      origin += start;
      limit -= start;
      start = 0;
      int count = Math.min(bytes.remaining(), buffer.length - limit);
      bytes.get(buffer, limit, count);
      limit += count;
      scan();
    }
  }

  /** Stops waiting for an incomplete frame, in case it was cut off and valid frames follow it. */
  public void flush() {
    while (start < limit && search()) {
      scan();
    }
  }

  /** Gives up the bytes that remain. A frame cut by the end of the data is no CRC error. */
  public void finish() {
    flush();
    expectedOffset = NOWHERE;
    counters.skippedBytes += limit - start;
    synchronised &= start == limit;
    start = limit;
  }

  private void scan() {
    boolean advanced = true;
    while (advanced) {
      advanced = synchronised ? takeExpectedFrame() : search();
    }
  }

  private boolean takeExpectedFrame() {
    if (limit - start < Frame.HEADER_BYTES) {
      return false;
    }
    int end = start + unconfirmedLengthAt(start);
    if (end > limit) {
      return false;
    }
    if (end > start && Crc24q.of(buffer, start, end) == 0) {
      deliver(end);
    } else {
      synchronised = false;
    }
    return true;
  }

  private boolean search() {
    int found = NOWHERE;
    int horizon = limit;
    int undecided = Math.max(start, limit - Frame.HEADER_BYTES + 1);
    for (int at = start; at + Frame.HEADER_BYTES <= horizon; at++) {
      int end = at + Frame.lengthAt(buffer, at);
      if (end > horizon) {
        undecided = Math.min(undecided, at);
      } else if (end > at && origin + end > searchedOffset && Crc24q.of(buffer, at, end) == 0) {
        found = at;
        horizon = end;
      }
    }
    if (found == NOWHERE) {
      searchedOffset = origin + limit;
      skipTo(undecided);
      return false;
    }
    skipTo(found);
    deliver(horizon);
    return true;
  }

  private void skipTo(int position) {
    // A header exactly where the one before points is counted as a frame with a CRC error. This
    // also works in a stream that has no valid frame at all.
    for (int at = start; at < position; at++) {
      if (expectedOffset == NOWHERE || expectedOffset == origin + at) {
        int length = unconfirmedLengthAt(at);
        counters.crcErrors += length > 0 && expectedOffset != NOWHERE ? 1 : 0;
        expectedOffset = length > 0 ? origin + at + length : NOWHERE;
      }
    }
    counters.skippedBytes += position - start;
    synchronised &= position == start;
    start = position;
  }

  /**
   * Like {@link Frame#lengthAt}, but for a header that no CRC has confirmed. Such a header must
   * also have the same reserved bits as the stream's last valid frame.
   */
  private int unconfirmedLengthAt(int at) {
    return Frame.reservedAt(buffer, at) == reservedBits ? Frame.lengthAt(buffer, at) : 0;
  }

  private void deliver(int end) {
    reservedBits = Frame.reservedAt(buffer, start);
    Frame frame = new Frame(buffer, start, end);
    start = end;
    synchronised = true;
    expectedOffset = origin + end;
    listener.frame(frame, expectedOffset);
  }
}
