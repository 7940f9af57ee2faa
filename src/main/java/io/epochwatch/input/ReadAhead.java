package io.epochwatch.input;

import io.epochwatch.gnss.StationRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Parses a station's files on a background thread, so that parsing and checking can use two cores.
 * The records reach the calling thread in batches, through a bounded queue.
 */
final class ReadAhead implements AutoCloseable {
  private static final int BATCH_RECORDS = 64;

  /**
   * About 2 MB of full epochs. The queue is short because each garbage collection copies all of it.
   */
  private static final int MAX_BATCHES = 4;

  private record Batch(List<StationRecord> records, double progress, boolean last) {}

  private final BlockingQueue<Batch> queue = new ArrayBlockingQueue<>(MAX_BATCHES);
  private final FutureTask<ReadResult> task;

  ReadAhead(StationFiles station) {
    task = new FutureTask<>(new Producer(station));
    Thread thread = new Thread(task, "read-ahead");
    thread.setDaemon(true);
    thread.start();
  }

  /** Passes all records on, in the caller's thread. */
  ReadResult drain(Consumer<StationRecord> out, DoubleConsumer progress) {
    try {
      Batch batch;
      do {
        batch = take();
        for (StationRecord record : batch.records) {
          out.accept(record);
        }
        progress.accept(batch.progress);
      } while (!batch.last);
      return task.get();
    } catch (InterruptedException e) {
      throw cancelled();
    } catch (ExecutionException e) {
      throw new IllegalStateException("reading failed", e.getCause());
    }
  }

  /**
   * Waits for the next batch. It polls, because a reading thread that ran out of memory may end
   * without queueing its last batch.
   */
  private Batch take() throws InterruptedException {
    while (true) {
      boolean ended = task.isDone();
      Batch batch = queue.poll(1, TimeUnit.SECONDS);
      if (batch != null || ended) {
        return batch != null ? batch : new Batch(List.of(), 1, true);
      }
    }
  }

  /** Stops the reading thread, if it still runs. */
  @Override
  public void close() {
    task.cancel(true);
  }

  private static CancellationException cancelled() {
    Thread.currentThread().interrupt();
    return new CancellationException("reading was interrupted");
  }

  private final class Producer
      implements Callable<ReadResult>, Consumer<StationRecord>, DoubleConsumer {
    private final StationFiles station;
    private List<StationRecord> records = new ArrayList<>(BATCH_RECORDS);
    private double progress;

    Producer(StationFiles station) {
      this.station = station;
    }

    @Override
    public ReadResult call() {
      try {
        return new StationReading(station, this, this).read();
      } finally {
        handOver(true);
      }
    }

    @Override
    public void accept(StationRecord record) {
      records.add(record);
      if (records.size() == BATCH_RECORDS) {
        handOver(false);
      }
    }

    @Override
    public void accept(double fraction) {
      progress = fraction;
    }

    private void handOver(boolean last) {
      try {
        queue.put(new Batch(records, progress, last));
        records = new ArrayList<>(BATCH_RECORDS);
      } catch (InterruptedException e) {
        throw cancelled();
      }
    }
  }
}
