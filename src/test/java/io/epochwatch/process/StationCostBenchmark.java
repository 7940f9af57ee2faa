package io.epochwatch.process;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.management.JMException;
import javax.management.ObjectName;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Measures what a station keeps on the heap of the {@code process} role: its engine and its
 * journal, after 19 minutes of a simulated and of a real 1 Hz stream. Each station parses its own
 * records, as it does from Kafka. The journals' store discards what it gets, because the real one
 * is not on the heap.
 */
public final class StationCostBenchmark {
  private static final int EPOCHS_PER_HEARTBEAT = 5;
  private static final int SIMULATED_SECONDS = 1126; // As long as the real stream.
  private static final int HISTOGRAM_LINES = 25;

  private StationCostBenchmark() {}

  public static void main(String[] args) throws IOException, JMException {
    int count = Integer.parseInt(args[0]);
    measure("Simulated", count, stored(simulatedRecords()));
    measure("STR17, 152 signals", count, stored(realRecords()));
  }

  private static void measure(String label, int count, List<byte[]> records) throws JMException {
    // The first station loads the classes and their tables, which are no station's own.
    run(1, records);
    long bytesBefore = liveBytes();
    List<JournaledEngine> stations = run(count, records);
    double kilobytes = (liveBytes() - bytesBefore) / 1e3 / count;
    classHistogram().lines().limit(HISTOGRAM_LINES).forEach(System.out::println);
    System.out.printf(
        Locale.ROOT,
        "%s: each of %d stations keeps %.0f kB on the heap, and its snapshot has %.0f kB%n",
        label,
        stations.size(),
        kilobytes,
        stations.get(0).engine().snapshot().length / 1e3);
  }

  private static List<JournaledEngine> run(int count, List<byte[]> records) {
    KeyValueStore<byte[], byte[]> store = discardingStore();
    List<JournaledEngine> stations = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      stations.add(new JournaledEngine("S" + i, new StationJournal(store, "S" + i), () -> count));
    }
    for (byte[] bytes : records) {
      for (JournaledEngine station : stations) {
        StationRecord record = StationRecordSerde.fromBytes(bytes);
        station.store(record, bytes, station.check(record));
      }
    }
    return stations;
  }

  private static List<StationRecord> realRecords() throws IOException {
    List<StationRecord> decoded = new ArrayList<>();
    RtcmDecoder decoder =
        new RtcmDecoder(
            WeekSource.onDate(LocalDate.of(2018, 7, 14)), LeapSeconds.BUILT_IN, decoded::add);
    byte[] capture =
        Files.readAllBytes(SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3"));
    decoder.accept(ByteBuffer.wrap(capture), Epoch.NO_ARRIVAL);
    return decoded;
  }

  private static List<StationRecord> simulatedRecords() {
    GpsTime start = GpsTime.of(LocalDateTime.of(2026, 1, 1, 0, 0));
    long startMillis = LeapSeconds.BUILT_IN.toUtc(start).toEpochMilli();
    SimulatedStream stream =
        new SimulatedStream(Scenario.healthy(0, start), new Constellation(start));
    List<StationRecord> decoded = new ArrayList<>();
    RtcmDecoder decoder =
        new RtcmDecoder(WeekSource.fromArrival(), LeapSeconds.BUILT_IN, decoded::add);
    for (int second = 0; second < SIMULATED_SECONDS; second++) {
      decoder.accept(stream.next().bytes(), startMillis + 1000L * second);
    }
    return decoded;
  }

  /** The records as Kafka would have them, with the ingester's heartbeats. */
  private static List<byte[]> stored(List<StationRecord> decoded) {
    List<byte[]> records = new ArrayList<>();
    int epochs = 0;
    for (StationRecord record : decoded) {
      records.add(StationRecordSerde.toBytes(record));
      if (record instanceof Epoch epoch && ++epochs % EPOCHS_PER_HEARTBEAT == 0) {
        long millis = LeapSeconds.BUILT_IN.toUtc(epoch.time()).toEpochMilli();
        records.add(
            StationRecordSerde.toBytes(
                new Heartbeat(millis, "caster", LinkState.UP, "", 0, StreamCounts.NONE)));
      }
    }
    return records;
  }

  @SuppressWarnings("unchecked") // A proxy has no type arguments.
  private static KeyValueStore<byte[], byte[]> discardingStore() {
    return (KeyValueStore<byte[], byte[]>)
        Proxy.newProxyInstance(
            KeyValueStore.class.getClassLoader(),
            new Class<?>[] {KeyValueStore.class},
            (proxy, method, arguments) -> null);
  }

  /** The last line of a histogram is "Total", the number of objects, and their bytes. */
  private static long liveBytes() throws JMException {
    String histogram = classHistogram().strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  /** What {@code jcmd GC.class_histogram} prints, after a full garbage collection. */
  private static String classHistogram() throws JMException {
    return (String)
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()});
  }
}
