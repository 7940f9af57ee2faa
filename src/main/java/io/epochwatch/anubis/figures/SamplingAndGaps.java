package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StepCounts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;

/**
 * Finds the sampling interval, the gaps and the short pieces of data from a station's time tags, as
 * Anubis defines them. A gap is a step between epochs longer than {@code int_gap}. A piece is a run
 * of data that borders on a gap and lasts less than {@code int_pcs}.
 */
public final class SamplingAndGaps {
  /** A time interval, in nanoseconds of GPS time. */
  public record Stretch(long fromNanos, long toNanos) {
    public double seconds() {
      return (toNanos - fromNanos) / 1e9;
    }
  }

  /**
   * Two times count as equal within this fraction of a second, or of the sampling interval if that
   * is shorter.
   */
  private static final double MATCH = 0.905;

  private static final long MILLISECOND = GpsTime.NANOS_PER_MILLISECOND;

  final long[] nanos;
  private final StepCounts steps = new StepCounts(Integer.MAX_VALUE);
  private final List<Stretch> gaps = new ArrayList<>();
  private final List<Stretch> pieces = new ArrayList<>();
  private final long sampleNanos;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;

  SamplingAndGaps(long[] nanos, ReportRequest request) {
    this.nanos = nanos;
    long pieceStart = nanos[0];
    for (int epoch = 0; epoch < nanos.length; epoch++) {
      first = Math.min(first, nanos[epoch]);
      last = Math.max(last, nanos[epoch]);
      long step = epoch == 0 ? 0 : nanos[epoch] - nanos[epoch - 1];
      if (step <= 0) {
        pieceStart = nanos[epoch];
        continue;
      }
      if (steps.add(step) > request.qc().gapSeconds() * 1000L) {
        gaps.add(new Stretch(nanos[epoch - 1], nanos[epoch]));
        piece(new Stretch(pieceStart, nanos[epoch - 1]), request);
        pieceStart = nanos[epoch];
      }
    }
    if (!gaps.isEmpty()) {
      piece(new Stretch(pieceStart, nanos[nanos.length - 1]), request);
    }
    double usual = steps.usualSeconds();
    double seconds = Double.isNaN(usual) ? Math.max(1, request.intervalSeconds()) : usual;
    sampleNanos = Math.max(1, Math.round(1000 * seconds)) * MILLISECOND;
  }

  private void piece(Stretch run, ReportRequest request) {
    if (run.seconds() < request.qc().pieceSeconds()) {
      pieces.add(run);
    }
  }

  public long firstNanos() {
    return first;
  }

  public long lastNanos() {
    return last;
  }

  public int epochs() {
    return nanos.length;
  }

  /** The most frequent step, the smaller on a tie. */
  public double sampleSeconds() {
    return sampleNanos / 1e9;
  }

  /** How often each step occurs, by its milliseconds. */
  public SortedMap<Long, Integer> stepsByMillis() {
    return steps.byMillis();
  }

  public List<Stretch> gaps() {
    return gaps;
  }

  public List<Stretch> pieces() {
    return pieces;
  }

  long sampleNanos() {
    return sampleNanos;
  }

  long matchNanos() {
    return (long) (MATCH * Math.min(sampleNanos, GpsTime.NANOS_PER_SECOND));
  }

  /** The number of epochs expected at the sampling interval in a period that contains the data. */
  long gridEpochs(long fromNanos, long toNanos) {
    long within = (long) ((double) (last - first) / (double) sampleNanos + MATCH) + 1;
    return (first - fromNanos) / sampleNanos + within + (toNanos - last) / sampleNanos;
  }

  /** The epochs whose step differs from the interval by under 1%, as when a clock is reset. */
  Set<Long> offIntervalNanos() {
    Set<Long> offInterval = new HashSet<>();
    for (int epoch = 1; epoch < nanos.length; epoch++) {
      long off = Math.abs(nanos[epoch] - nanos[epoch - 1] - sampleNanos);
      if (off >= MILLISECOND / 2 && off < sampleNanos / 100) {
        offInterval.add(nanos[epoch]);
      }
    }
    return offInterval;
  }
}
