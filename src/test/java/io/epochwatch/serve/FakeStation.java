package io.epochwatch.serve;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.Equipment;
import io.epochwatch.qc.count.status.StationStatus.HealthStatus;
import io.epochwatch.qc.count.status.StationStatus.LinkStatus;
import io.epochwatch.qc.count.status.StationStatus.Place;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.qc.count.status.StationStatus.Totals;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamRates;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the statuses of a healthy station of four systems, 36 satellites and 11 signals. */
public final class FakeStation {
  /** Markup, both quotes, a backslash, line breaks, a slash, a percent sign and an emoji. */
  public static final String HOSTILE =
      """
      <script>window.broken=1</script><img src=x onerror='window.broken=1'>"a\\b"\r
      } 1
      /50%+#?é📡\
      """;

  private static final int SATELLITES_PER_SYSTEM = 9;
  private static final List<GnssSystem> SYSTEMS =
      List.of(GnssSystem.GPS, GnssSystem.GLONASS, GnssSystem.GALILEO, GnssSystem.BEIDOU);
  private static final List<List<String>> SIGNALS =
      List.of(
          List.of("1C", "2W", "5Q"),
          List.of("1C", "2C"),
          List.of("1C", "5Q", "7Q"),
          List.of("2I", "6I", "7I"));

  private final String name;
  private HealthState health = HealthState.OK;
  private @Nullable List<ProblemStatus> recurring;
  private final List<ProblemStatus> problems = new ArrayList<>();
  private LinkState link = LinkState.UP;
  private String caster = "caster.example:2101";
  private String antenna = "LEIAR25.R4      LEIT";
  private long epochs = 3600;
  private long slips = 2;
  private long frozenEpochs;
  private double cn0DbHz = 45.5;
  private Double latencySeconds = 0.25;
  private double latitudeDegrees = 55.4935676;
  private double longitudeDegrees = -8.4568293;
  private double rotiTecuPerMinute = 0.08;
  private Random noise;

  public FakeStation(String name) {
    this.name = name;
  }

  public FakeStation warmingUp() {
    health = HealthState.WARMING_UP;
    return this;
  }

  public FakeStation degraded(Cause cause, String subject, String text) {
    health = HealthState.DEGRADED;
    problems.add(new ProblemStatus(cause.key(), subject, text, null));
    return this;
  }

  /** Between two episodes of a problem that keeps coming back. */
  public FakeStation recurring(Cause cause, String subject) {
    recurring = List.of(new ProblemStatus(cause.key(), subject, "It keeps recurring", null));
    return this;
  }

  public FakeStation obstructed(int azimuthDegrees, String text) {
    health = HealthState.DEGRADED;
    problems.add(new ProblemStatus(Cause.OBSTRUCTION.key(), "", text, azimuthDegrees));
    return this;
  }

  public FakeStation place(double latitude, double longitude) {
    latitudeDegrees = latitude;
    longitudeDegrees = longitude;
    return this;
  }

  public FakeStation roti(double tecuPerMinute) {
    rotiTecuPerMinute = tecuPerMinute;
    return this;
  }

  public FakeStation down() {
    degraded(Cause.STREAM_DOWN, "", "No data for 40 s: connection refused");
    health = HealthState.DOWN;
    return link(LinkState.UNREACHABLE);
  }

  public FakeStation link(LinkState state) {
    link = state;
    return this;
  }

  public FakeStation caster(String text) {
    caster = text;
    return this;
  }

  public FakeStation antenna(String text) {
    antenna = text;
    return this;
  }

  public FakeStation counts(long epochCount, long slipsPerSystem) {
    epochs = epochCount;
    slips = slipsPerSystem;
    return this;
  }

  public FakeStation frozen(long epochCount) {
    frozenEpochs = epochCount;
    return this;
  }

  /** Of each system's first signal. The others are 3 and 6 dB weaker. */
  public FakeStation cn0(double dbHz) {
    cn0DbHz = dbHz;
    return this;
  }

  public FakeStation latency(Double seconds) {
    latencySeconds = seconds;
    return this;
  }

  /** Lets the values differ as those of real stations do, which matters to a compressor. */
  public FakeStation noisy(Random random) {
    noise = random;
    epochs += random.nextInt(1_000_000);
    return this;
  }

  /** The status as it comes off the topic. */
  public StationStatus at(Instant time) {
    SortedMap<Integer, Long> messages = new TreeMap<>();
    for (int type : new int[] {1006, 1019, 1020, 1033, 1042, 1046, 1077, 1087, 1097, 1127, 1230}) {
      messages.put(type, type / 100 == 10 && type % 10 != 7 ? epochs / 10 : epochs);
    }
    StreamRates rates = new StreamRates(11_200, new TreeMap<>(Map.of(1006, 10.0, 1077, 1.0)));
    StreamCounts counts =
        new StreamCounts(1400 * epochs, 17, 1, 0, 0, new TreeMap<>(), messages, List.of(), rates);
    return StatusSerde.fromBytes(
        StatusSerde.toBytes(
            new StationStatus(
                StationStatus.SCHEMA,
                name,
                false,
                time.toEpochMilli(),
                new HealthStatus(
                    health.key(), time.minusSeconds(300).toString(), problems, recurring),
                new LinkStatus(link.key(), "", caster, 0, counts),
                new Equipment("SEPT POLARX5", "5.5.0", "3001", antenna, "7251"),
                new Place(
                    about(latitudeDegrees, 5, 1e7),
                    about(longitudeDegrees, 5, 1e7),
                    59.7,
                    new Enu(about(0.31, 0.3, 100), about(-0.52, 0.3, 100), about(1.2, 0.3, 100))),
                new StationStatus.Broadcast(
                    new Vector3(3582105.2910, 532589.7313, 5232754.8054),
                    55.493562765,
                    8.456821389,
                    59.4765,
                    0.216,
                    7),
                null,
                time.toString(),
                1.0,
                latencySeconds,
                new StationStatus.IonosphereStatus(
                    rotiTecuPerMinute < 0.5 ? "quiet" : "disturbed", rotiTecuPerMinute),
                false,
                new Totals(epochs, 7, 3, 4, 5, 6, 8, frozenEpochs),
                IntStream.range(0, SYSTEMS.size()).mapToObj(this::system).toList(),
                satellites())));
  }

  private SystemStatus system(int index) {
    List<SignalStatus> signals = new ArrayList<>();
    for (String code : SIGNALS.get(index)) {
      signals.add(
          new SignalStatus(
              code,
              SATELLITES_PER_SYSTEM,
              about(cn0DbHz - 3 * signals.size(), 1, 10),
              about(0.17, 0.05, 1000),
              about(0.28, 0.05, 1000)));
    }
    return new SystemStatus(
        SYSTEMS.get(index).displayName(),
        SATELLITES_PER_SYSTEM,
        epochs,
        epochs - 1,
        SATELLITES_PER_SYSTEM * epochs,
        slips,
        slips / 2,
        slips - slips / 3,
        27 * epochs,
        26 * epochs,
        about(0.9875, 0.01, 10_000),
        signals);
  }

  /** The first, G01, stands due east at 45°. */
  private List<SatelliteStatus> satellites() {
    List<SatelliteStatus> all = new ArrayList<>();
    for (GnssSystem system : SYSTEMS) {
      for (int i = 0; i < SATELLITES_PER_SYSTEM; i++) {
        double elevation = 5 + (40 + 23 * all.size()) % 78;
        all.add(
            new SatelliteStatus(
                String.format(Locale.ROOT, "%c%02d", system.letter(), 1 + 3 * i),
                (90.0 + 137 * all.size()) % 360,
                elevation,
                about(cn0DbHz - 13 + elevation / 4, 1, 100),
                0.2));
      }
    }
    return all;
  }

  private double about(double value, double spread, double parts) {
    double offset = noise == null ? 0 : noise.nextDouble(-spread, spread);
    return Math.round((value + offset) * parts) / parts;
  }
}
