package io.epochwatch.serve.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.events.GnssEventDeserializer;
import io.epochwatch.events.HealthEvent;
import io.epochwatch.events.LinkEvent;
import io.epochwatch.events.StationEvent;
import io.epochwatch.events.SummaryEvent;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.history.LegacyEventReader;
import io.epochwatch.qc.count.history.HourEntry;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Fills the history for the time before the topic {@code gnss.history} began, as after an upgrade
 * from a release that had no history. It reads the summary, health and link events that are still
 * on {@code gnss.events}, and passes each station's to a {@link SummarizedStation}.
 */
public final class SummaryImport implements LegacyEventReader.Reader {
  /** Most events are slips, which say so within these bytes and need not be parsed. */
  private static final int HEAD_BYTES = 80;

  private final BiConsumer<String, HourEntry> entries;
  private final Runnable done;
  private final Map<String, SummarizedStation> stations = new HashMap<>();

  /** The hours of which any station has a summary, and in which the monitor therefore ran. */
  private final Set<Long> runningHours = new HashSet<>();

  SummaryImport(BiConsumer<String, HourEntry> entries, Runnable done) {
    this.entries = entries;
    this.done = done;
  }

  @Override
  public void accept(byte[] event) {
    if (new String(event, 0, Math.min(event.length, HEAD_BYTES), ISO_8859_1)
        .contains("\"type\":\"slip\"")) {
      return;
    }
    try {
      if (GnssEventDeserializer.read(event) instanceof StationEvent readable) {
        take(readable);
      }
    } catch (ArithmeticException | IllegalArgumentException outOfRange) {
      // An event with an impossible time is skipped, and the time that it covered stays unknown.
    }
  }

  private void take(StationEvent event) {
    SummarizedStation station =
        stations.computeIfAbsent(
            event.station(), key -> new SummarizedStation(entry -> entries.accept(key, entry)));
    if (event instanceof HealthEvent health) {
      station.health(seconds(event.gpsTime()), health);
    } else if (event instanceof LinkEvent link) {
      station.link(seconds(event.gpsTime()), link.state());
    } else if (event instanceof SummaryEvent summary
        && summary.period() == SummaryEvent.Period.HOUR) {
      long hour = HourEntry.hourOf(seconds(summary.start()));
      runningHours.add(hour);
      station.summary(hour, seconds(summary.firstEpoch()), seconds(summary.lastEpoch()), summary);
    }
  }

  @Override
  public void finish() {
    stations.values().forEach(station -> station.finish(runningHours));
    done.run();
  }

  private static double seconds(LocalDateTime gpsTime) {
    double seconds = HourEntry.secondsOf(GpsTime.of(gpsTime));
    if (seconds < 0 || seconds > HourEntry.LATEST_SECOND) {
      throw new IllegalArgumentException("the time is out of range");
    }
    return Math.rint(seconds);
  }
}
