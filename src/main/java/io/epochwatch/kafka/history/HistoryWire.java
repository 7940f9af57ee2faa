package io.epochwatch.kafka.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.kafka.proto.Past;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.qc.tally.ObservationCounts;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Encodes and decodes the records of the history's topics, which {@code history.proto} defines. A
 * record holds a station's figures of one hour or one day, or its sky baseline. Decoding throws
 * {@link IllegalArgumentException} for a record that is damaged or of a later format.
 */
public final class HistoryWire {
  private static final int SCHEMA = 1;
  private static final String SKY = "sky";
  private static final int MAX_SKY_BYTES = 1 << 20;

  /** Enough for a day whose health changes every second. */
  private static final int MAX_DAY_BYTES = 8 << 20;

  /** A larger day is mostly its timeline, which repeats a few words and compresses well. */
  private static final int LARGEST_PLAIN_DAY_BYTES = 512;

  private static final double TENTH_MILLIMETERS = 10_000;

  private static final ObjectMapper JSON = new ObjectMapper();

  private HistoryWire() {}

  public static String key(String station, HourEntry entry) {
    return station + "/" + entry.fromSecond();
  }

  public static String dayKey(String station, long daySecond) {
    return station + "/" + daySecond;
  }

  public static String skyKey(String station) {
    return station + "/" + SKY;
  }

  public static boolean isSkyKey(String key) {
    return key.endsWith("/" + SKY);
  }

  public static String station(String key) {
    int slash = key.lastIndexOf('/');
    if (slash < 1) {
      throw new IllegalArgumentException("the key names no station");
    }
    return key.substring(0, slash);
  }

  public static byte[] toBytes(HourEntry entry) {
    return record().setHour(toProto(entry)).build().toByteArray();
  }

  /** Encodes the sums of one day. */
  public static byte[] toBytes(List<HourEntry> sums) {
    Past.Day day =
        Past.Day.newBuilder().addAllSums(sums.stream().map(HistoryWire::toProto).toList()).build();
    return (day.getSerializedSize() <= LARGEST_PLAIN_DAY_BYTES
            ? record().setDay(day)
            : record().setGzippedDay(gzip(day.toByteArray())))
        .build()
        .toByteArray();
  }

  private static Past.Hour toProto(HourEntry entry) {
    long start = entry.fromSecond();
    GradeCounts counts = entry.counts();
    Past.Hour.Builder hour =
        Past.Hour.newBuilder()
            .setStart(start)
            .setEpochs((int) entry.epochs())
            .setMissedMillis((int) Math.round(1000 * entry.missedSeconds()))
            .setIntervalMillis((int) Math.round(1000 * entry.intervalSeconds()))
            .setObservedSignals(counts.observedSignals())
            .setMissingSignals(counts.expectedSignals() - counts.observedSignals())
            .setLacksOrbits(entry.lacksOrbits())
            .setSlips(counts.slips())
            .setSlipObservations(counts.slipObservations());
    for (HealthInterval stretch : entry.intervals()) {
      hour.addStretchesBuilder()
          .setFrom((int) (stretch.fromSeconds() - (double) start))
          .setTo((int) (stretch.toSeconds() - (double) start))
          .setState(stretch.state())
          .addAllCauses(stretch.causes())
          .setText(stretch.text());
    }
    counts
        .multipathMeters()
        .forEach(
            (signal, sum) ->
                hour.addMultipathSignals(signal.index())
                    .addMultipathCounts(sum.count())
                    .addMultipathTenthMillimeters((int) Math.rint(TENTH_MILLIMETERS * sum.mean())));
    for (ObservationCounts.OfSystem each : counts.bySystem().systems()) {
      hour.addObservationCounts(each.system().ordinal())
          .addObservationCounts(each.observations())
          .addObservationCounts(each.withoutOrbit())
          .addObservationCounts(each.unhealthy())
          .addObservationCounts(each.singleBand())
          .addObservationCounts(each.graded());
    }
    if (!Double.isNaN(entry.upperCn0DbHz())) {
      hour.setUpperCn0CentiDbHz((int) Math.rint(100 * entry.upperCn0DbHz()));
    }
    if (!Double.isNaN(entry.lowerCn0DbHz())) {
      hour.setLowerCn0CentiDbHz((int) Math.rint(100 * entry.lowerCn0DbHz()));
    }
    if (!Double.isNaN(entry.latencySeconds())) {
      hour.setLatencyMillis(Math.round(1000 * entry.latencySeconds()));
    }
    return hour.build();
  }

  public static HourEntry hour(byte[] value) {
    return entry(parse(value).getHour(), HourEntry.HOUR_SECONDS);
  }

  /** Decodes the sums of one day: at least one, in order. */
  public static List<HourEntry> day(byte[] value) {
    Past.HistoryRecord record = parse(value);
    Past.Day day;
    try {
      day =
          record.hasGzippedDay()
              ? Past.Day.parseFrom(gunzip(record.getGzippedDay(), MAX_DAY_BYTES))
              : record.getDay();
    } catch (IOException e) {
      throw new IllegalArgumentException("the day is damaged", e);
    }
    List<HourEntry> sums =
        day.getSumsList().stream().map(sum -> entry(sum, HourEntry.DAY_SECONDS)).toList();
    if (sums.isEmpty()) {
      throw new IllegalArgumentException("it tells of no time");
    }
    for (int i = 1; i < sums.size(); i++) {
      long from = sums.get(i).fromSecond();
      if (from < sums.get(i - 1).toSecond()
          || HourEntry.dayOf(from) != HourEntry.dayOf(sums.get(0).fromSecond())) {
        throw new IllegalArgumentException("its times are out of order");
      }
    }
    return sums;
  }

  /** The entry must lie within one period, which is an hour or a day. */
  private static HourEntry entry(Past.Hour hour, int periodSeconds) {
    return new HourEntry(
        stretches(hour, periodSeconds),
        hour.getEpochs(),
        hour.getMissedMillis() / 1000.0,
        hour.getIntervalMillis() == 0 ? Double.NaN : hour.getIntervalMillis() / 1000.0,
        new GradeCounts(
            hour.getObservedSignals(),
            hour.getObservedSignals() + hour.getMissingSignals(),
            hour.getSlips(),
            hour.getSlipObservations(),
            multipath(hour),
            observationCounts(hour)),
        hour.getLacksOrbits(),
        hour.hasUpperCn0CentiDbHz() ? hour.getUpperCn0CentiDbHz() / 100.0 : Double.NaN,
        hour.hasLowerCn0CentiDbHz() ? hour.getLowerCn0CentiDbHz() / 100.0 : Double.NaN,
        hour.hasLatencyMillis() ? hour.getLatencyMillis() / 1000.0 : Double.NaN);
  }

  public static byte[] toBytes(SkyMap picture) {
    try {
      return record().setSky(gzip(JSON.writeValueAsBytes(picture))).build().toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a sky baseline as JSON, including any fields that a later release has added. */
  public static String skyJson(byte[] value) {
    try {
      String text = new String(gunzip(parse(value).getSky(), MAX_SKY_BYTES), UTF_8);
      return JSON.readValue(text, ObjectNode.class).toString();
    } catch (IOException e) {
      throw new IllegalArgumentException("the sky map is damaged", e);
    }
  }

  private static Past.HistoryRecord.Builder record() {
    return Past.HistoryRecord.newBuilder().setSchema(SCHEMA);
  }

  private static ByteString gzip(byte[] plain) {
    ByteString.Output packed = ByteString.newOutput();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteString();
  }

  private static byte[] gunzip(ByteString packed, int maxBytes) throws IOException {
    try (InputStream in = new GZIPInputStream(packed.newInput())) {
      return in.readNBytes(maxBytes);
    }
  }

  private static Past.HistoryRecord parse(byte[] value) {
    try {
      Past.HistoryRecord record = Past.HistoryRecord.parseFrom(value);
      if (record.getSchema() != SCHEMA) {
        throw new IllegalArgumentException(
            "it has format " + record.getSchema() + ", and this release reads " + SCHEMA);
      }
      return record;
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException("it is no history record", e);
    }
  }

  private static List<HealthInterval> stretches(Past.Hour hour, int periodSeconds) {
    long start = hour.getStart();
    long room = periodSeconds - start % periodSeconds;
    if (hour.getStretchesCount() == 0 || start < 0 || start > HourEntry.LATEST_SECOND) {
      throw new IllegalArgumentException("it tells of no time");
    }
    List<HealthInterval> stretches = new ArrayList<>(hour.getStretchesCount());
    int reached = 0;
    for (Past.Stretch each : hour.getStretchesList()) {
      if (each.getFrom() < reached || each.getTo() < each.getFrom() || each.getTo() > room) {
        throw new IllegalArgumentException("its times are out of order");
      }
      reached = each.getTo();
      stretches.add(
          new HealthInterval(
              (double) (start + each.getFrom()),
              (double) (start + each.getTo()),
              each.getState(),
              each.getCausesList(),
              each.getText()));
    }
    return stretches;
  }

  private static ObservationCounts observationCounts(Past.Hour hour) {
    List<ObservationCounts.OfSystem> systems = new ArrayList<>();
    try {
      for (Iterator<Long> next = hour.getObservationCountsList().iterator(); next.hasNext(); ) {
        systems.add(
            new ObservationCounts.OfSystem(
                GnssSystem.ALL.get(next.next().intValue()),
                next.next(),
                next.next(),
                next.next(),
                next.next(),
                next.next()));
      }
    } catch (IndexOutOfBoundsException | NoSuchElementException e) {
      throw new IllegalArgumentException("its observation counts are incomplete", e);
    }
    return new ObservationCounts(systems);
  }

  private static SortedMap<Signal, MeanSnapshot> multipath(Past.Hour hour) {
    SortedMap<Signal, MeanSnapshot> sums = new TreeMap<>();
    try {
      for (int i = 0; i < hour.getMultipathSignalsCount(); i++) {
        long count = hour.getMultipathCounts(i);
        double meters = hour.getMultipathTenthMillimeters(i) / TENTH_MILLIMETERS;
        sums.put(
            Signal.ofIndex(hour.getMultipathSignals(i)),
            new MeanSnapshot(meters * (double) count, count));
      }
    } catch (IndexOutOfBoundsException | NullPointerException e) {
      throw new IllegalArgumentException("its multipath is incomplete", e);
    }
    return sums;
  }
}
