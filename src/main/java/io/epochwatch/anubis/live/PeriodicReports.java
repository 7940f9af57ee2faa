package io.epochwatch.anubis.live;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.xtr.Print;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.Feed;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.output.WholeFile;
import io.epochwatch.station.StationName;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the reports of each finished period that lacks them. It keeps nothing but the files: after
 * a restart it finds the same periods in the topic again.
 */
public final class PeriodicReports implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicReports.class);
  private static final long RETRY_SECONDS = 30;

  /** So many stations share one pass over a partition. A day's report takes some 20 MB. */
  private static final int SPANS_PER_PASS = 8;

  private final KafkaSettings kafka;
  private final ReportsSection section;
  private final SpanIndex index;
  private final Feed feed;
  private final Thread thread = new Thread(this::run, "reports");
  private final CountDownLatch closing = new CountDownLatch(1);

  /**
   * Starts the service.
   *
   * @throws BadInputException if the directory cannot be written
   */
  public PeriodicReports(KafkaSettings kafka, ReportsSection section) {
    this.kafka = kafka;
    this.section = section;

    try {
      if (!Files.isWritable(Files.createDirectories(section.directory()))) {
        throw new AccessDeniedException(section.directory().toString());
      }
    } catch (IOException e) {
      throw new BadInputException("reports.directory: " + ExplainedException.describe(e), e);
    }
    index = new SpanIndex(GpsTime.NANOS_PER_DAY / (isDaily() ? 1 : 24));
    feed = Feed.follow(kafka, Topic.EPOCHS, Feed.ALL, this::follow);
    thread.setDaemon(true);
    thread.start();
  }

  private boolean isDaily() {
    return section.period() == ReportsSection.Period.DAY;
  }

  private void follow(ConsumerRecords<String, byte[]> records) {
    long nowMillis = System.currentTimeMillis();
    for (ConsumerRecord<String, byte[]> record : records) {
      index.add(record, nowMillis);
    }
  }

  private void run() {
    try {
      long pauseSeconds = 1;
      while (!closing.await(pauseSeconds, TimeUnit.SECONDS)) {
        pauseSeconds = !feed.isCaughtUp() || writeFinished() ? 1 : RETRY_SECONDS;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether nothing is left to try again. */
  private boolean writeFinished() {
    Map<List<Long>, List<StoredSpan>> neighbours = new LinkedHashMap<>();
    for (StoredSpan span : index.finished(System.currentTimeMillis())) {
      if (section.formats().stream().anyMatch(format -> lacks(span, format))) {
        List<Long> place = List.of((long) span.partition(), span.fromNanos());
        neighbours.computeIfAbsent(place, unused -> new ArrayList<>()).add(span);
      } else {
        index.reported(span);
      }
    }
    boolean done = true;
    for (List<StoredSpan> spans : neighbours.values()) {
      for (int first = 0; first < spans.size() && closing.getCount() > 0; first += SPANS_PER_PASS) {
        done &= write(spans.subList(first, Math.min(spans.size(), first + SPANS_PER_PASS)));
      }
    }
    return done;
  }

  /**
   * A report is dated like its last epoch in the topic. One that is older than the span's first
   * epoch was made from data that is gone, and a stray time tag must not replace it.
   */
  private boolean lacks(StoredSpan span, ReportsSection.Format format) {
    long writtenMillis = file(span, format).toFile().lastModified();
    return writtenMillis == 0
        || (writtenMillis >= span.firstMillis() && writtenMillis < span.lastMillis());
  }

  private boolean write(List<StoredSpan> spans) {
    ReportRequest request = ReportRequest.of(QcSettings.of("reports", List.of()), true);
    List<SpanCheck> checks = new ArrayList<>();
    try {
      spans.forEach(span -> checks.add(new SpanCheck(span, index, request)));
      StationReader.readOffsets(
          kafka,
          spans.get(0).partition(),
          spans.stream().mapToLong(StoredSpan::firstOffset).min().orElseThrow(),
          spans.stream().mapToLong(StoredSpan::endOffset).max().orElseThrow(),
          record -> checks.forEach(check -> check.offer(record)));
    } catch (RuntimeException e) {
      if (closing.getCount() > 0) {
        LOG.warn("reports wait, since the epochs cannot be read: {}", e.getMessage());
      }
      return false;
    }
    boolean done = true;
    for (SpanCheck check : checks) {
      done &= write(check);
    }
    return done;
  }

  private boolean write(SpanCheck check) {
    StoredSpan span = check.span();
    AnubisReport report;
    try {
      report = check.finish();
    } catch (RuntimeException e) {
      LOG.warn(
          "{} has no report from {}: {}",
          span.station(),
          Print.time(span.fromNanos()),
          e.getMessage());
      index.reported(span);
      return true;
    }
    try {
      for (ReportsSection.Format format : section.formats()) {
        if (lacks(span, format)) {
          Path file = file(span, format);
          Files.createDirectories(file.getParent());
          boolean xtr = format == ReportsSection.Format.XTR;
          WholeFile.writeText(file, xtr ? report.xtr() : report.xml(Instant.now()));
          // Rounded up, for file systems that keep whole seconds.
          long seconds = span.lastMillis() / 1000 + 1;
          Files.setLastModifiedTime(
              file, java.nio.file.attribute.FileTime.from(seconds, TimeUnit.SECONDS));
        }
      }
    } catch (IOException | RuntimeException e) {
      String cause = e instanceof IOException io ? ExplainedException.describe(io) : e.getMessage();
      LOG.warn("a report of {} waits: {}", span.station(), cause);
      return false;
    }
    index.reported(span);
    return true;
  }

  /** Such as {@code ESBC00DNK/ESBC00DNK_20201770000_01D.xtr}. */
  private Path file(StoredSpan span, ReportsSection.Format format) {
    String name = StationName.inFileName(span.station());
    if (!name.equals(span.station())) {
      // Keeps apart the names that differ only in what was replaced.
      name += "-" + Integer.toHexString(span.station().hashCode());
    }
    String start =
        DateTimeFormatter.ofPattern("yyyyDDDHHmm", Locale.ROOT)
            .format(new GpsTime(span.fromNanos()).toDateTime());
    String extension = format.name().toLowerCase(Locale.ROOT);
    return section
        .directory()
        .resolve(name)
        .resolve(name + "_" + start + (isDaily() ? "_01D." : "_01H.") + extension);
  }

  @Override
  public void close() {
    closing.countDown();
    feed.close();
    try {
      thread.join(2_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
