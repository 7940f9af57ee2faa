package io.epochwatch.rtcm.frame;

import java.nio.ByteBuffer;

/**
 * Finds the frames in a byte stream, the same ones however the bytes are split.
 *
 * <p>A frame is <em>due</em> straight after a sound one, and is then waited for. Anywhere else a
 * preamble may be a chance byte of another protocol, so the sound frame that <em>ends</em> first is
 * taken: a false header never holds back the frames behind it.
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
  private boolean inStep;
  private int reservedBits;

  /** The stream offset at which a frame is due, by the length of the one before, sound or not. */
  private long dueOffset = NOWHERE;

  /** While out of step, every candidate that ends at or before this stream offset has failed. */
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

  /** Stops waiting for a frame that is due, in case it was cut and hides sound ones. */
  public void flush() {
    while (start < limit && search()) {
      scan();
    }
  }

  /** Gives up the bytes that remain. A frame cut by the end of the data is no CRC error. */
  public void finish() {
    flush();
    dueOffset = NOWHERE;
    counters.skippedBytes += limit - start;
    inStep &= start == limit;
    start = limit;
  }

  private void scan() {
    boolean advanced = true;
    while (advanced) {
      advanced = inStep ? takeDueFrame() : search();
    }
  }

  private boolean takeDueFrame() {
    if (limit - start < Frame.HEADER_BYTES) {
      return false;
    }
    int end = start + usualLengthAt(start);
    if (end > limit) {
      return false;
    }
    if (end > start && Crc24q.of(buffer, start, end) == 0) {
      deliver(end);
    } else {
      inStep = false;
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
    // A header that stands where the one before points is a frame, even if none is ever sound.
    for (int at = start; at < position; at++) {
      if (dueOffset == NOWHERE || dueOffset == origin + at) {
        int length = usualLengthAt(at);
        counters.crcErrors += length > 0 && dueOffset != NOWHERE ? 1 : 0;
        dueOffset = length > 0 ? origin + at + length : NOWHERE;
      }
    }
    counters.skippedBytes += position - start;
    inStep &= position == start;
    start = position;
  }

  /** Without a CRC to vouch for it, a header must also have this stream's reserved bits. */
  private int usualLengthAt(int at) {
    return Frame.reservedAt(buffer, at) == reservedBits ? Frame.lengthAt(buffer, at) : 0;
  }

  private void deliver(int end) {
    reservedBits = Frame.reservedAt(buffer, start);
    Frame frame = new Frame(buffer, start, end);
    start = end;
    inStep = true;
    dueOffset = origin + end;
    listener.frame(frame, dueOffset);
  }
}
