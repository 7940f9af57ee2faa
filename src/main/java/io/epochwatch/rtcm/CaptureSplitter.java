package io.epochwatch.rtcm;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.epoch.SystemClocks;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.FrameScanner;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a capture into one piece per time tag, so that it can be played at its own pace. The pieces
 * add up to the capture, byte for byte, garbage included.
 */
public final class CaptureSplitter {
  /**
   * The bytes up to the end of an epoch's last observation frame.
   *
   * @param delayMillis the time since the piece before; zero for the first
   */
  public record Piece(ByteBuffer bytes, long delayMillis) {
    /** A read-only view with a position of its own. */
    @Override
    public ByteBuffer bytes() {
      return bytes.asReadOnlyBuffer();
    }
  }

  /** A longer step, like one backwards, is a jump of the clock and not worth waiting for. */
  private static final long MAX_DELAY_MILLIS = 10 * Millis.MINUTE;

  /** Any recent time will do for the leap seconds, since an error in them is learnt. */
  private static final long RECENT_MILLIS = 2400 * Millis.WEEK;

  /** Bounds the memory that a stretch without observations takes. */
  private static final int MAX_PIECE_BYTES = 1 << 16;

  private final Consumer<Piece> out;
  private final FrameScanner scanner = new FrameScanner(this::onFrame, new Counters());
  private final SystemClocks clocks = new SystemClocks(LeapSeconds.BUILT_IN);

  /** The bytes that no piece has taken, which begin at this offset of the capture. */
  private ByteBuffer pending = ByteBuffer.allocate(0);

  private long pendingOffset;
  private long epochEndOffset;
  private @Nullable ObservationFrame timekeeper;
  private boolean epochGoesOn;
  private long delayMillis;

  /** The sum of the delays so far. */
  private long playedMillis;

  // By system: its last frame, and that sum when it came.
  private final @Nullable ObservationFrame[] lastOfSystem =
      new ObservationFrame[GnssSystem.ALL.size()];
  private final long[] playedAtMillis = new long[lastOfSystem.length];

  /** A splitter for a capture that is read bit by bit. */
  public CaptureSplitter(Consumer<Piece> out) {
    this.out = out;
  }

  /** All pieces of a capture. */
  public static List<Piece> split(byte[] capture) {
    List<Piece> pieces = new ArrayList<>();
    CaptureSplitter splitter = new CaptureSplitter(pieces::add);
    splitter.accept(ByteBuffer.wrap(capture));
    splitter.finish();
    return pieces;
  }

  /** Consumes the remaining bytes of a buffer. */
  public void accept(ByteBuffer bytes) {
    pending =
        ByteBuffer.allocate(pending.remaining() + bytes.remaining())
            .put(pending)
            .put(bytes.duplicate())
            .flip();
    scanner.accept(bytes);
    if (pending.remaining() > MAX_PIECE_BYTES) {
      cutAt(pendingOffset + pending.remaining());
    }
  }

  /** Emits the last piece, with whatever follows its epoch. */
  public void finish() {
    scanner.finish();
    cutAt(pendingOffset + pending.remaining());
  }

  private void onFrame(Frame frame, long endOffset) {
    ObservationFrame next =
        ObservationFrame.isObservation(frame.type()) ? ObservationFrame.read(frame) : null;
    if (next == null) {
      return;
    }
    clocks.observe(next, RECENT_MILLIS);
    ObservationFrame before = timekeeper;
    long stepMillis = before == null ? 0 : clocks.tag(next).minus(clocks.tag(before));
    // The capture's leap seconds are unknown, so the bit overrules a GLONASS tag that is a few off.
    boolean leapApart =
        before != null
            && epochGoesOn
            && isGlonass(before) != isGlonass(next)
            && clocks.doubtsLeapSeconds(stepMillis);
    int system = next.system().ordinal();
    ObservationFrame own = lastOfSystem[system];
    if (own != null && !leapApart) {
      // Another system's tags may be off or late, so time goes by each system's own.
      long ownStepMillis = clocks.apart(next, own);
      boolean keepsPace = ownStepMillis >= 0 && ownStepMillis <= MAX_DELAY_MILLIS;
      long dueMillis = playedAtMillis[system] + ownStepMillis - playedMillis;
      stepMillis = keepsPace ? Math.max(0, dueMillis) : stepMillis;
    }
    if (stepMillis != 0 && !leapApart) {
      cutAt(epochEndOffset);
      delayMillis = stepMillis > 0 && stepMillis <= MAX_DELAY_MILLIS ? stepMillis : 0;
      playedMillis += delayMillis;
    }
    lastOfSystem[system] = next;
    playedAtMillis[system] = playedMillis;
    timekeeper = leapApart && isGlonass(next) ? before : next;
    epochGoesOn = next.more();
    epochEndOffset = endOffset;
  }

  private static boolean isGlonass(ObservationFrame frame) {
    return frame.system() == GnssSystem.GLONASS;
  }

  private void cutAt(long offset) {
    int length = (int) (offset - pendingOffset);
    if (length > 0) {
      out.accept(new Piece(pending.slice(pending.position(), length), delayMillis));
      pending.position(pending.position() + length);
      pendingOffset = offset;
      delayMillis = 0;
    }
  }
}
