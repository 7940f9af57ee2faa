package io.epochwatch.qc.state;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Limit;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import io.epochwatch.station.StreamRates;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Saves and restores the station records that the engine keeps in its state: settings, metadata,
 * the latest heartbeat and so on. Several sections may hold the same kind of record, so a new field
 * here needs a new version of each of them.
 */
public final class RecordCodecs {
  private RecordCodecs() {}

  public static Enu enu(State state, Enu value) {
    return new Enu(state.of(value.east()), state.of(value.north()), state.of(value.up()));
  }

  public static StationMetadata metadata(State state, StationMetadata value) {
    return new StationMetadata(
        state.of(value.receiverType()),
        state.of(value.receiverFirmware()),
        state.of(value.receiverSerial()),
        state.of(value.antennaType()),
        state.of(value.antennaSerial()),
        state.optional(value.position(), Vector3.ZERO, State::of),
        enu(state, value.eccentricity()),
        state.version() >= 2 && state.of(value.approximate()));
  }

  public static StreamDiagnostics signs(State state, StreamDiagnostics value) {
    return new StreamDiagnostics(
        state.of(value.stationId()),
        state.of(value.positionHeard()),
        state.of(value.positionSilentSeconds()),
        state.of(value.positionIntervalSeconds()),
        state.of(value.positionIsZero()),
        state.optional(value.rivalPosition(), Vector3.ZERO, State::of),
        state.of(value.secondSource()),
        state.version() >= 3 ? rover(state, value.rover()) : RoverVerdict.UNKNOWN);
  }

  private static RoverVerdict rover(State state, RoverVerdict value) {
    return new RoverVerdict(
        state.of(value.judged()),
        state.list(
            value.faults(),
            RoverFault.ofStream(RoverFault.Kind.NO_PHASE, ""),
            (to, fault) ->
                new RoverFault(
                    to.of(fault.kind()),
                    to.of(fault.system()),
                    to.of(fault.detail()),
                    to.of(fault.serious()))),
        state.of(value.smoothedSystems()));
  }

  private static StreamRates rates(State state, StreamRates value) {
    SortedMap<Integer, Double> intervals = new TreeMap<>();
    List<Integer> types = List.copyOf(value.intervalSeconds().keySet());
    for (int type : state.list(types, 0, (list, each) -> list.of(each.intValue()))) {
      intervals.put(type, state.of(value.intervalSeconds().getOrDefault(type, 0.0).doubleValue()));
    }
    return new StreamRates(state.of(value.bitsPerSecond()), intervals);
  }

  public static StationSettings settings(State state, StationSettings value) {
    double mask = state.of(value.elevationMaskDegrees());
    Vector3 position = state.optional(value.position(), Vector3.ZERO, State::of);
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    List<Limit> names = List.copyOf(new TreeSet<>(value.limits().keySet()));
    for (Limit limit : state.list(names, Limit.OUTAGE_SECONDS, State::of)) {
      limits.put(limit, state.of(value.limit(limit)));
    }
    List<LocalDate> leapDays =
        state.list(
            value.leapSeconds().daysAfter(),
            LocalDate.EPOCH,
            (days, day) -> LocalDate.ofEpochDay(days.of(day.toEpochDay())));
    return new StationSettings(
        mask,
        position,
        limits,
        LeapSeconds.BUILT_IN.with(leapDays),
        state.of(value.simulated()),
        state.version() >= 3 ? expectation(state, value.expected()) : Expectation.NONE);
  }

  public static Expectation expectation(State state, Expectation value) {
    return new Expectation(
        state.optional(value.marker(), Vector3.ZERO, State::of),
        state.optional(value.eccentricity(), Enu.ZERO, RecordCodecs::enu),
        state.of(value.antennaType()),
        state.of(value.receiverType()));
  }

  public static Heartbeat heartbeat(State state, Heartbeat value) {
    return new Heartbeat(
        state.of(value.timeMillis()),
        state.of(value.caster()),
        state.of(value.state()),
        state.of(value.detail()),
        state.of(value.silentSeconds()),
        counts(state, value.counts()));
  }

  private static StreamCounts counts(State state, StreamCounts value) {
    SortedMap<Integer, Long> messages = new TreeMap<>();
    List<Integer> types = List.copyOf(value.messages().keySet());
    for (int type : state.list(types, 0, (list, each) -> list.of(each.intValue()))) {
      messages.put(type, state.of(value.messages().getOrDefault(type, 0L).longValue()));
    }
    SortedMap<String, Long> leftOut = new TreeMap<>();
    if (state.version() >= 2) {
      for (String reason : state.list(List.copyOf(value.leftOut().keySet()), "", State::of)) {
        leftOut.put(reason, state.of(value.leftOut().getOrDefault(reason, 0L).longValue()));
      }
    }
    return new StreamCounts(
        state.of(value.bytes()),
        state.of(value.skippedBytes()),
        state.of(value.crcErrors()),
        state.of(value.skippedFrames()),
        state.of(value.unknownSignals()),
        leftOut,
        messages,
        state.list(value.notices(), "", State::of),
        state.version() >= 3
            ? state.optional(
                value.rates(), new StreamRates(0, new TreeMap<>()), RecordCodecs::rates)
            : null);
  }
}
