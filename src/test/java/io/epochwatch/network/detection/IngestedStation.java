package io.epochwatch.network.detection;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * A simulated 1 Hz station whose records look as an ingester sends them, with arrival times and
 * heartbeats.
 */
public final class IngestedStation {
  /** Evidence with the time at which it would be stored. */
  public record Stored(String station, Evidence evidence, long millis) {}

  private static final int TRAVEL_MILLIS = 300;
  private static final int HEARTBEAT_SECONDS = 5;

  public final String name;
  private final String caster;
  private final Scenario scenario;
  private final SimulatedStation station;
  private long second;
  private long lastEpochSecond;

  public IngestedStation(String name, String caster, Scenario scenario, Constellation sky) {
    this.name = name;
    this.caster = caster;
    this.scenario = scenario;
    station = new SimulatedStation(scenario, sky);
  }

  public static long millis(GpsTime time) {
    return LeapSeconds.BUILT_IN.toUtc(time).toEpochMilli();
  }

  /** Gives the records of the next second, and returns when they arrive. */
  public long next(Consumer<StationRecord> out) {
    long millis = millis(scenario.timeOf(second)) + TRAVEL_MILLIS;
    station.next(
        record -> {
          lastEpochSecond = record instanceof Epoch ? second : lastEpochSecond;
          out.accept(record instanceof Epoch epoch ? epoch.withArrival(millis) : record);
        });
    if (second == 0 || (second + scenario.seed()) % HEARTBEAT_SECONDS == 0) {
      double silentSeconds = (double) (second - lastEpochSecond);
      out.accept(new Heartbeat(millis, caster, LinkState.UP, "", silentSeconds, StreamCounts.NONE));
    }
    second++;
    return millis;
  }

  /** Runs a station engine for this many seconds, and returns its evidence. */
  public List<Stored> evidence(int seconds) {
    StationEngine engine = new StationEngine(name, event -> {});
    List<Stored> stored = new ArrayList<>();
    List<StationRecord> records = new ArrayList<>();
    while (second < seconds) {
      records.clear();
      long millis = next(records::add);
      for (StationRecord record : records) {
        engine.accept(record);
        if (engine.evidence() != null) {
          stored.add(new Stored(name, Evidence.fromBytes(engine.evidence().toBytes()), millis));
        }
      }
    }
    return stored;
  }

  /** An incident's event with the time at which the network engine gave it. */
  public record Published(Incident incident, long millis) {}

  /** Runs the evidence through one uninterrupted network engine, and returns its incidents. */
  public static List<Published> evaluate(List<Stored> evidence) {
    List<Published> published = new ArrayList<>();
    long[] now = {0};
    NetworkEngine engine =
        new NetworkEngine(incident -> published.add(new Published(incident, now[0])));
    for (Stored one : evidence.stream().sorted(Comparator.comparingLong(Stored::millis)).toList()) {
      now[0] = one.millis;
      engine.accept(one.station, one.evidence, one.millis);
    }
    return published;
  }
}
