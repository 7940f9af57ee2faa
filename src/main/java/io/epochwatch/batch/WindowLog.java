package io.epochwatch.batch;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Stores the records that one station's engine emits for each window of time during {@code check}:
 * its symptoms every 30 s, or its carrier phases every two minutes. Stations are checked one after
 * another, so they can be compared only at the end, when {@link WindowLogs} reads the records back.
 */
final class WindowLog {
  /** Blocks are small, because every station has one in memory while the stations are compared. */
  private static final int BLOCK_BYTES = 16_384;

  /**
   * A sequence of records in time order. A new run begins wherever the station's time tags go back.
   */
  static final class Run {
    final String station;
    private final Deque<BlockStore.Block> blocks = new ArrayDeque<>();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long window;

    private Run(String station, long firstWindow) {
      this.station = station;
      this.window = firstWindow;
    }

    /** The window of the record that {@link #take} returns next. */
    long window() {
      return window;
    }

    byte[] take() throws IOException {
      fill();
      block.getLong();
      byte[] bytes = new byte[block.getInt()];
      block.get(bytes);
      if (!isExhausted()) {
        fill();
        window = block.getLong(block.position());
      }
      return bytes;
    }

    boolean isExhausted() {
      return !block.hasRemaining() && blocks.isEmpty();
    }

    private void fill() throws IOException {
      block = block.hasRemaining() ? block : blocks.remove().read();
    }
  }

  private final String station;
  private final BlockStore store;
  private final List<Run> runs = new ArrayList<>();
  private ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
  private long lastWindow = Long.MAX_VALUE;

  WindowLog(String station, BlockStore store) {
    this.station = station;
    this.store = store;
  }

  void add(long window, byte[] bytes) {
    if (window <= lastWindow) {
      flush();
      runs.add(new Run(station, window));
    }
    int needed = Long.BYTES + Integer.BYTES + bytes.length;
    if (block.remaining() < needed) {
      flush();
      block = ByteBuffer.allocate(Math.max(BLOCK_BYTES, needed));
    }
    block.putLong(window).putInt(bytes.length).put(bytes);
    lastWindow = window;
  }

  List<Run> finish() {
    flush();
    return runs;
  }

  private void flush() {
    if (block.position() > 0) {
      runs.get(runs.size() - 1)
          .blocks
          .add(store.keep(Arrays.copyOf(block.array(), block.position())));
      block.clear();
    }
  }
}
