package io.epochwatch.serve.coordinates;

import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.kafka.coordinates.SeriesRecords;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The time series of one station's measured coordinates and their verdicts, which {@code serve}
 * holds in memory for the plot and the history. It keeps what the topic's compaction keeps, counted
 * back from the newest point: each hour's last point of each verdict for 35 days, and each day's
 * last point for 13 months. The points may come in any order, and are held as packed bytes.
 * Thread-safe.
 */
final class StationCoordinateSeries {
  /** The series is thinned whenever this many points have been added. */
  private static final int SPARE_POINTS = 128;

  private ByteBuffer packed = ByteBuffer.allocate(0);

  synchronized void add(SeriesPoint point) {
    if (!packed.hasRemaining()) {
      List<SeriesPoint> kept = points();
      packed = ByteBuffer.allocate((kept.size() + SPARE_POINTS) * SeriesPoint.BYTES);
      kept.forEach(each -> each.write(packed));
    }
    point.write(packed);
  }

  /** The points in order of time. */
  synchronized List<SeriesPoint> points() {
    List<SeriesPoint> all = new ArrayList<>();
    for (ByteBuffer in = packed.duplicate().flip(); in.hasRemaining(); ) {
      all.add(SeriesPoint.read(in));
    }
    if (all.isEmpty()) {
      return all;
    }
    all.sort(Comparator.comparingLong(SeriesPoint::second));
    long newestDay = all.get(all.size() - 1).day();
    Map<Object, SeriesPoint> lastOfPeriod = new LinkedHashMap<>();
    for (SeriesPoint point : all) {
      long ageDays = newestDay - point.day();
      if (ageDays <= Topic.COORDINATE_DAYS) {
        Object period =
            ageDays <= SeriesRecords.HOURLY_DAYS
                ? List.of(point.hour(), point.verdict())
                : point.day();
        lastOfPeriod.remove(period);
        lastOfPeriod.put(period, point);
      }
    }
    return List.copyOf(lastOfPeriod.values());
  }
}
