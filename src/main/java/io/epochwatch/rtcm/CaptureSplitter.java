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
 * Cuts a recorded RTCM 3 stream (a capture) into one piece per epoch, each with the delay since the
 * piece before, so that the capture can be replayed at its original pace. Joined together, the
 * pieces equal the capture byte for byte, including any bytes that are not RTCM.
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

  /** A longer step, or a step backwards, is taken as a jump of the clock and causes no delay. */
  private static final long MAX_DELAY_MILLIS = 10 * Millis.MINUTE;

  /**
   * The time at which the leap seconds are looked up, since the capture's date is unknown. Any
   * recent time will do, because {@link SystemClocks} learns an error in them from the frames.
   */
  private static final long RECENT_MILLIS = 2400 * Millis.WEEK;

  /** Bounds the memory that a stretch without observations takes. */
  private static final int MAX_PIECE_BYTES = 1 << 16;

  private final Consumer<Piece> out;
  private final FrameScanner scanner = new FrameScanner(this::onFrame, new Counters());
  private final SystemClocks clocks = new SystemClocks(LeapSeconds.BUILT_IN);

  /** The bytes not yet emitted in a piece. They begin at {@link #pendingOffset} of the capture. */
  private ByteBuffer pending = ByteBuffer.allocate(0);

  private long pendingOffset;
  private long epochEndOffset;

  /** The frame whose time tag is taken as the time of the current piece. */
  private @Nullable ObservationFrame referenceFrame;

  /** The multiple-message bit of the last observation frame. */
  private boolean moreFramesExpected;

  private long delayMillis;

  /** The sum of the delays so far. */
  private long playedMillis;

  // Indexed by system: its last frame, and the value of playedMillis when that frame came.
  private final @Nullable ObservationFrame[] lastOfSystem =
      new ObservationFrame[GnssSystem.ALL.size()];
  private final long[] playedAtMillis = new long[lastOfSystem.length];

  /** Creates a splitter for a capture that is fed in parts through {@link #accept}. */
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
    ObservationFrame before = referenceFrame;
    long stepMillis = before == null ? 0 : clocks.tag(next).minus(clocks.tag(before));
    // The capture's leap seconds are unknown. If the multiple-message bit says that the epoch
    // continues, a GLONASS tag that is a few whole seconds off does not start a new piece.
    boolean leapApart =
        before != null
            && moreFramesExpected
            && isGlonass(before) != isGlonass(next)
            && clocks.doubtsLeapSeconds(stepMillis);
    int system = next.system().ordinal();
    ObservationFrame own = lastOfSystem[system];
    if (own != null && !leapApart) {
      // Another system's tags may be wrong or late, so measure the step within this system.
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
    referenceFrame = leapApart && isGlonass(next) ? before : next;
    moreFramesExpected = next.more();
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
