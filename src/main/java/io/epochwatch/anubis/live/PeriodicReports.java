package io.epochwatch.anubis.live;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.xtr.TimeFormat;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicExtent;
import io.epochwatch.kafka.TopicFollower;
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
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A background service that writes each station's hourly or daily Anubis reports from the epochs
 * stored in Kafka. It follows the epochs topic to learn which periods are finished ({@link
 * SpanIndex}), then reads each such period again and checks it ({@link SpanCheck}). After a restart
 * it resumes from its {@link IndexFile}.
 */
public final class PeriodicReports implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicReports.class);
  private static final long RETRY_SECONDS = 30;

  private static final long SAVE_MILLIS = 600_000;

  // How many stations' reports are made in one pass over a partition. A day's report needs about 20
  // MB of memory.
  private static final int DAYS_PER_PASS = 8;
  private static final int HOURS_PER_PASS = 64;

  private final KafkaSettings kafka;
  private final ReportsSection section;
  private final AtomicLong recordsRead = new AtomicLong();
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
    thread.setDaemon(true);
    thread.start();
  }

  public boolean isAlive() {
    return thread.isAlive();
  }

  private boolean isDaily() {
    return section.period() == ReportsSection.Period.DAY;
  }

  /** How many records have been read from Kafka, for the index and for reports. */
  long recordsRead() {
    return recordsRead.get();
  }

  private void follow(ConsumerRecord<String, byte[]> record, SpanIndex index) {
    recordsRead.incrementAndGet();
    index.add(record, System.currentTimeMillis());
  }

  private void run() {
    try {
      do {
        try {
          followAndWrite(new IndexFile(section.directory(), TopicExtent.of(kafka, Topic.EPOCHS)));
        } catch (RuntimeException e) {
          if (closing.getCount() > 0) {
            LOG.warn("reports wait, since the epochs cannot be read: {}", e.getMessage());
          }
        }
      } while (!closing.await(RETRY_SECONDS, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Follows the topic and writes reports until the service is closed. */
  private void followAndWrite(IndexFile saved) throws InterruptedException {
    long savedMillis = System.currentTimeMillis();
    SpanIndex index = saved.read(GpsTime.NANOS_PER_DAY / (isDaily() ? 1 : 24), savedMillis);
    try (TopicFollower feed =
        TopicFollower.resume(
            kafka, Topic.EPOCHS, index.nextOffsets, record -> follow(record, index))) {
      long pauseSeconds = 1;
      while (!closing.await(pauseSeconds, TimeUnit.SECONDS)) {
        if (!feed.isAlive()) {
          throw new IllegalStateException("their reader has stopped");
        }
        pauseSeconds = !feed.isCaughtUp() || writeFinished(index) ? 1 : RETRY_SECONDS;
        if (System.currentTimeMillis() - savedMillis >= SAVE_MILLIS) {
          saved.write(index);
          savedMillis = System.currentTimeMillis();
        }
      }
    } catch (CancellationException closed) {
      LOG.debug("the remaining reports are left to the next start");
    }
    saved.write(index);
  }

  /** Returns whether nothing is left to try again. */
  private boolean writeFinished(SpanIndex index) {
    int perPass = isDaily() ? DAYS_PER_PASS : HOURS_PER_PASS;
    Map<List<Long>, List<StoredSpan>> byPartitionAndPeriod = new LinkedHashMap<>();
    for (StoredSpan span : index.finished(System.currentTimeMillis())) {
      if (section.formats().stream().anyMatch(format -> needsWriting(span, format))) {
        List<Long> place = List.of((long) span.partition(), span.fromNanos());
        byPartitionAndPeriod.computeIfAbsent(place, unused -> new ArrayList<>()).add(span);
      } else {
        index.reported(span);
      }
    }
    boolean done = true;
    for (List<StoredSpan> spans : byPartitionAndPeriod.values()) {
      for (int first = 0; first < spans.size() && closing.getCount() > 0; first += perPass) {
        done &= write(spans.subList(first, Math.min(spans.size(), first + perPass)), index);
      }
    }
    return done;
  }

  /**
   * Whether the report file is missing or incomplete. A report's modification time is set to the
   * Kafka timestamp of its last epoch, so it is incomplete if the span has later epochs. A report
   * older than the span's first epoch is kept: its data has been deleted, and one epoch with a
   * wrong time tag must not replace it.
   */
  private boolean needsWriting(StoredSpan span, ReportsSection.Format format) {
    long writtenMillis = file(span, format).toFile().lastModified();
    return writtenMillis == 0
        || (writtenMillis >= span.firstMillis() && writtenMillis < span.lastMillis());
  }

  private boolean write(List<StoredSpan> spans, SpanIndex index) {
    DutyCycleLimiter limiter = new DutyCycleLimiter(closing);
    ReportRequest request = ReportRequest.of(QcSettings.of("reports", List.of()), true);
    List<SpanCheck> checks = new ArrayList<>();
    try {
      spans.forEach(span -> checks.add(new SpanCheck(span, index, request)));
      StationReader.readOffsets(
          kafka,
          spans.get(0).partition(),
          spans.stream().mapToLong(StoredSpan::firstOffset).min().orElseThrow(),
          spans.stream().mapToLong(StoredSpan::endOffset).max().orElseThrow(),
          record -> {
            recordsRead.incrementAndGet();
            checks.forEach(check -> check.offer(record));
            limiter.pauseIfDue();
          });
    } catch (RuntimeException e) {
      if (closing.getCount() > 0) {
        LOG.warn("reports wait, since the epochs cannot be read: {}", e.getMessage());
      }
      return false;
    }
    boolean done = true;
    for (SpanCheck check : checks) {
      done &= write(check, index);
      limiter.pauseIfDue();
    }
    return done;
  }

  private boolean write(SpanCheck check, SpanIndex index) {
    StoredSpan span = check.span();
    AnubisReport report;
    try {
      report = check.finish();
    } catch (RuntimeException e) {
      LOG.warn(
          "{} has no report from {}: {}",
          span.station(),
          TimeFormat.time(span.fromNanos()),
          e.getMessage());
      index.reported(span);
      return true;
    }
    try {
      for (ReportsSection.Format format : section.formats()) {
        if (needsWriting(span, format)) {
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
    try {
      thread.join(5_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
