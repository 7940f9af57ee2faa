package io.epochwatch.qc;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StationSettings;
import java.util.ArrayList;
import java.util.List;

/** Simulated records of a live station that cause every kind of event, across a GPS midnight. */
final class Eventful {
  private Eventful() {}

  static List<StationRecord> records(long seed) {
    Scenario scenario =
        Scenario.healthy(seed, GpsTime.parse("2025-03-08T23:53:00"))
            .with(
                Fault.at(40, new Effect.ClockReset(1, true, true)),
                Fault.outage(80, 100),
                new Fault(120, 200, Effect.Interference.onL1(7)),
                new Fault(150, 230, new Effect.RandomSlips(0.08)),
                new Fault(240, 300, new Effect.SystemLost(GnssSystem.GALILEO)),
                new Fault(250, 330, new Effect.Corruption(0.9)),
                Fault.at(340, new Effect.AntennaStep(new Enu(0.2, 0, 0))),
                new Fault(360, 999, new Effect.AntennaChange("<b>\"OTHER\"</b>")),
                new Fault(380, 480, new Effect.MissingEpochs(0.3)),
                new Fault(500, 560, new Effect.Delay(7)));
    List<StationRecord> records = new ArrayList<>();
    Wire wire = new Wire(scenario, records::add);
    wire.runTo(570);
    records.add(new AcceptNormal());
    records.add(StationSettings.DEFAULT.withElevationMask(10));
    wire.runTo(600);
    int kept = records.size();
    wire.runTo(603);
    records.subList(kept, records.size()).clear();
    records.add(new PipelineLoss(3));
    wire.runTo(760);
    return records;
  }
}
