package io.epochwatch.kafka.coordinates;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One point in the time series of a station's measured coordinates: the time, the verdict and the
 * offset from the stated position. It keeps just enough of a {@link CoordinateSolution} for the
 * plot and for the history's grade, in {@link #BYTES} bytes.
 *
 * @param second seconds of GPS time since 1980-01-06
 * @param offset the measured minus the stated position in metres; null if either is missing
 * @param sigma one standard deviation in metres; null if nothing was measured
 */
public record SeriesPoint(long second, Verdict verdict, @Nullable Enu offset, @Nullable Enu sigma) {
  /** An unsigned 32-bit time, the verdict's letter, and six floats that are NaN where absent. */
  public static final int BYTES = Integer.BYTES + 1 + 6 * Float.BYTES;

  public static SeriesPoint of(CoordinateSolution solution) {
    CoordinateSolution.Measured measured = solution.measured();
    return new SeriesPoint(
        solution.time().nanos() / GpsTime.NANOS_PER_SECOND,
        solution.verdict(),
        measured == null ? null : measured.offset(),
        measured == null ? null : measured.sigma());
  }

  public GpsTime time() {
    return new GpsTime(second * GpsTime.NANOS_PER_SECOND);
  }

  /** The number of its hour, counted from the start of GPS time. */
  public long hour() {
    return second / 3600;
  }

  /** The number of its day, counted from the start of GPS time. */
  public long day() {
    return hour() / 24;
  }

  public void write(ByteBuffer out) {
    out.putInt((int) second).put((byte) verdictLetter());
    write(out, offset);
    write(out, sigma);
  }

  public static SeriesPoint read(ByteBuffer in) {
    long second = Integer.toUnsignedLong(in.getInt());
    Verdict verdict =
        switch (in.get()) {
          case 'p' -> Verdict.PASS;
          case 'f' -> Verdict.FAIL;
          default -> Verdict.UNKNOWN;
        };
    return new SeriesPoint(second, verdict, readEnu(in), readEnu(in));
  }

  char verdictLetter() {
    return switch (verdict) {
      case PASS -> 'p';
      case FAIL -> 'f';
      case UNKNOWN -> 'u';
    };
  }

  private static void write(ByteBuffer out, @Nullable Enu meters) {
    Enu values = meters == null ? new Enu(Double.NaN, Double.NaN, Double.NaN) : meters;
    out.putFloat((float) values.east()).putFloat((float) values.north());
    out.putFloat((float) values.up());
  }

  private static @Nullable Enu readEnu(ByteBuffer in) {
    Enu meters = new Enu(in.getFloat(), in.getFloat(), in.getFloat());
    return Double.isFinite(meters.east() + meters.north() + meters.up()) ? meters : null;
  }
}
