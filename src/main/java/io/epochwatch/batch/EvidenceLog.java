package io.epochwatch.batch;

import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.Evidence;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stores the {@link Evidence} that one station's engine emits every 30 s during {@code check}.
 * Stations are checked one after another, so {@link NetworkCheck} can compare their evidence only
 * at the end, and reads it back from here.
 */
final class EvidenceLog {
  /** Blocks are small, because every station has one in memory while the stations are compared. */
  private static final int BLOCK_BYTES = 16_384;

  /**
   * A sequence of evidence in time order. A new run begins wherever the station's time tags go
   * back.
   */
  static final class Run {
    final String station;
    private final long firstWindow;
    private final Deque<BlockStore.Block> blocks = new ArrayDeque<>();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private @Nullable Evidence next;

    private Run(String station, long firstWindow) {
      this.station = station;
      this.firstWindow = firstWindow;
    }

    /** The window of the evidence that {@link #take} returns next. */
    long window() {
      return next == null ? firstWindow : next.window();
    }

    Evidence take() throws IOException {
      Evidence taken = next == null ? read() : next;
      next = block.hasRemaining() || !blocks.isEmpty() ? read() : null;
      return taken;
    }

    /** Whether the last call of {@link #take} returned the last evidence. */
    boolean isExhausted() {
      return next == null;
    }

    private Evidence read() throws IOException {
      block = block.hasRemaining() ? block : blocks.remove().read();
      byte[] bytes = new byte[block.getInt()];
      block.get(bytes);
      return Evidence.fromBytes(bytes);
    }
  }

  private final String station;
  private final BlockStore store;
  private final List<Run> runs = new ArrayList<>();
  private ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
  private long lastWindow = Long.MAX_VALUE;

  EvidenceLog(String station, BlockStore store) {
    this.station = station;
    this.store = store;
  }

  void add(@Nullable Evidence evidence) {
    if (evidence == null || evidence.flow() == DataFlow.LEAVING) {
      return;
    }
    byte[] bytes = evidence.toBytes();
    if (evidence.window() <= lastWindow) {
      flush();
      runs.add(new Run(station, evidence.window()));
    }
    if (block.remaining() < Integer.BYTES + bytes.length) {
      flush();
      block = ByteBuffer.allocate(Math.max(BLOCK_BYTES, Integer.BYTES + bytes.length));
    }
    block.putInt(bytes.length).put(bytes);
    lastWindow = evidence.window();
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
