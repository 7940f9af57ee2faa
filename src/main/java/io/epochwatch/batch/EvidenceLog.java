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

/** One station's evidence, kept until every station has been checked. */
final class EvidenceLog {
  /** Every station has one block in memory while they are compared. */
  private static final int BLOCK_BYTES = 16_384;

  /** Evidence whose rounds ascend. Where a station's time starts again, so does a run. */
  static final class Run {
    final String station;
    private final long firstRound;
    private final Deque<BlockStore.Block> blocks = new ArrayDeque<>();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private @Nullable Evidence next;

    private Run(String station, long firstRound) {
      this.station = station;
      this.firstRound = firstRound;
    }

    /** Of the evidence that {@link #take} gives next. */
    long round() {
      return next == null ? firstRound : next.window();
    }

    Evidence take() throws IOException {
      Evidence taken = next == null ? read() : next;
      next = block.hasRemaining() || !blocks.isEmpty() ? read() : null;
      return taken;
    }

    /** After a {@link #take}. */
    boolean isSpent() {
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
  private long lastRound = Long.MAX_VALUE;

  EvidenceLog(String station, BlockStore store) {
    this.station = station;
    this.store = store;
  }

  void add(@Nullable Evidence evidence) {
    if (evidence == null || evidence.flow() == DataFlow.LEAVING) {
      return;
    }
    byte[] bytes = evidence.toBytes();
    if (evidence.window() <= lastRound) {
      flush();
      runs.add(new Run(station, evidence.window()));
    }
    if (block.remaining() < Integer.BYTES + bytes.length) {
      flush();
      block = ByteBuffer.allocate(Math.max(BLOCK_BYTES, Integer.BYTES + bytes.length));
    }
    block.putInt(bytes.length).put(bytes);
    lastRound = evidence.window();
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
