package io.epochwatch.rtcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.LinkChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamCounts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An RTCM stream, held as frames per epoch, into which a test injects faults. {@link #check} then
 * runs it through the decoder and the engine twice: as a file, and as a live stream on a simulated
 * clock, serialised as for Kafka.
 */
final class EditedStream {
  private static final long TRAVEL_MILLIS = 300;
  private static final long HEARTBEAT_MILLIS = 5_000;

  /** What the engine and the decoder made of it. */
  record Outcome(Run run, List<Epoch> epochs, StreamCounts counts) {
    List<Problem> lastProblems() {
      List<HealthChange> changes = run.findings(HealthChange.class);
      return changes.get(changes.size() - 1).problems();
    }

    long epochsWith(GnssSystem system) {
      return epochs.stream()
          .filter(
              epoch ->
                  IntStream.range(0, epoch.satelliteCount())
                      .anyMatch(slot -> epoch.satellite(slot).system() == system))
          .count();
    }

    long leftOut(Omission reason) {
      return counts.leftOut().getOrDefault(reason.key(), 0L);
    }

    SystemStatus status(GnssSystem system) {
      return run.engine().status().systems().stream()
          .filter(each -> each.system().equals(system.displayName()))
          .findFirst()
          .orElseThrow();
    }
  }

  private final GpsTime start;
  final List<List<byte[]>> bursts = new ArrayList<>();
  private final List<Long> offsetsMillis = new ArrayList<>();

  EditedStream(byte[] capture, GpsTime start) {
    this.start = start;
    long millis = 0;
    for (CaptureSplitter.Piece piece : CaptureSplitter.split(capture)) {
      byte[] bytes = new byte[piece.bytes().remaining()];
      piece.bytes().get(bytes);
      bursts.add(Streams.frames(bytes));
      millis += piece.delayMillis();
      offsetsMillis.add(millis);
    }
  }

  static EditedStream simulated(Scenario scenario, int seconds) {
    return new EditedStream(Simulated.bytes(scenario, seconds), scenario.start());
  }

  /**
   * From an epoch on, replaces each frame of a type by what the change makes of it and its epoch.
   */
  EditedStream change(int fromEpoch, int type, BiFunction<byte[], Integer, List<byte[]>> change) {
    for (int epoch = fromEpoch; epoch < bursts.size(); epoch++) {
      List<byte[]> changed = new ArrayList<>();
      for (byte[] frame : bursts.get(epoch)) {
        changed.addAll(Streams.type(frame) == type ? change.apply(frame, epoch) : List.of(frame));
      }
      bursts.set(epoch, changed);
    }
    return this;
  }

  EditedStream drop(int type, IntPredicate atEpoch) {
    return change(0, type, (frame, epoch) -> atEpoch.test(epoch) ? List.of() : List.of(frame));
  }

  EditedStream shift(int fromEpoch, int type, long millis) {
    boolean glonass = type / 10 == 108;
    int bits = glonass ? 27 : 30;
    int first = Streams.MORE_BIT - bits;
    return change(
        fromEpoch,
        type,
        (frame, epoch) ->
            List.of(
                Streams.with(
                    frame,
                    first,
                    bits,
                    Math.floorMod(
                        Streams.field(frame, first, bits) + millis,
                        glonass ? Millis.DAY : Millis.WEEK))));
  }

  /** Moves a type's frames to the end of a later epoch. */
  EditedStream delay(int fromEpoch, int type, int epochs) {
    for (int epoch = bursts.size() - 1; epoch >= fromEpoch; epoch--) {
      List<byte[]> moved =
          bursts.get(epoch).stream().filter(frame -> Streams.type(frame) == type).toList();
      bursts.get(epoch).removeAll(moved);
      if (epoch + epochs < bursts.size()) {
        bursts.get(epoch + epochs).addAll(moved);
      }
    }
    return this;
  }

  /** From an epoch on, a type's frames say what they said then, under the right time tags. */
  EditedStream freeze(int fromEpoch, int type) {
    List<byte[]> stuck =
        bursts.get(fromEpoch).stream().filter(frame -> Streams.type(frame) == type).toList();
    return change(
        fromEpoch,
        type,
        (frame, epoch) ->
            stuck.stream()
                .map(
                    old ->
                        Streams.with(
                            old, Streams.TAG_BIT, 30, Streams.field(frame, Streams.TAG_BIT, 30)))
                .toList());
  }

  EditedStream gap(int fromEpoch, int epochs) {
    bursts.subList(fromEpoch, fromEpoch + epochs).forEach(List::clear);
    return this;
  }

  /**
   * Asserts that the file and the live run give the same events and counts. Returns the live one.
   */
  Outcome check() {
    Outcome file = asFile();
    Outcome live = live(epoch -> 0);
    assertThat(json(live)).as("the events live and from a file").isEqualTo(json(file));
    assertThat(live.counts.leftOut()).isEqualTo(file.counts.leftOut());
    return live;
  }

  private static List<String> json(Outcome outcome) {
    return outcome.run.events().stream()
        .filter(event -> !(event.finding() instanceof LinkChange))
        .map(event -> new String(EventJson.toBytes(event), UTF_8))
        .toList();
  }

  Outcome asFile() {
    Decoded decoded = new Decoded(WeekSource.onDate(start.toDateTime().toLocalDate()));
    bursts.forEach(burst -> decoded.feed(Streams.join(burst)));
    Run run = new Run();
    decoded.finish().records.forEach(run);
    run.engine().finish();
    return new Outcome(run, decoded.epochs(), decoded.counts());
  }

  /** {@code delaySeconds} gives how much later than usual each epoch's bytes arrive. */
  Outcome live(IntToDoubleFunction delaySeconds) {
    Run run = new Run();
    Decoded decoded = new Decoded(WeekSource.fromArrival());
    long startMillis = LeapSeconds.BUILT_IN.toUtc(start).toEpochMilli() + TRAVEL_MILLIS;
    long lastDataMillis = startMillis + Math.round(1000 * delaySeconds.applyAsDouble(0));
    long heartbeatMillis = lastDataMillis;
    int sent = 0;
    for (int epoch = 0; epoch <= bursts.size(); epoch++) {
      if (epoch == bursts.size()) {
        decoded.finish();
      } else {
        long nowMillis =
            startMillis
                + offsetsMillis.get(epoch)
                + Math.round(1000 * delaySeconds.applyAsDouble(epoch));
        for (; heartbeatMillis <= nowMillis; heartbeatMillis += HEARTBEAT_MILLIS) {
          double silentSeconds = Math.max(0, heartbeatMillis - lastDataMillis) / 1e3;
          run.accept(
              new Heartbeat(
                  heartbeatMillis, "caster", LinkState.UP, "", silentSeconds, decoded.counts()));
        }
        decoded.decoder.accept(ByteBuffer.wrap(Streams.join(bursts.get(epoch))), nowMillis);
        lastDataMillis = decoded.records.size() > sent ? nowMillis : lastDataMillis;
      }
      for (; sent < decoded.records.size(); sent++) {
        run.accept(
            StationRecordSerde.fromBytes(StationRecordSerde.toBytes(decoded.records.get(sent))));
      }
    }
    run.engine().finish();
    return new Outcome(
        run, decoded.epochs(), run.engine().status().link().counts().plus(decoded.counts()));
  }
}
