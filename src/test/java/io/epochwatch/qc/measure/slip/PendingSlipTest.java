package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import org.junit.jupiter.api.Test;

/** Tests what happens to a pending phase jump when the stream stops before the next epoch. */
class PendingSlipTest {
  private static final int AT = 40;
  private static final Simulation SIMULATED = Simulation.of(Simulation.healthy(1), 60);
  private static final Satellite SATELLITE = SIMULATED.steady(GnssSystem.GPS);
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  private static final Recording OUTLIER =
      SIMULATED
          .recording()
          .edit(
              row -> {
                boolean hit = row.satellite.equals(SATELLITE) && row.signal.equals(L1);
                row.phaseCycles += hit && row.epoch == AT ? 3 : 0;
              });

  @Test
  void anOutlierBeforeAShortReconnectIsNoSlip() {
    Recording gapped = OUTLIER.keep(epoch -> epoch <= AT || epoch > AT + 3);
    Run live = new Run();
    for (StationRecord record : gapped.records()) {
      live.accept(record);
      if (record instanceof Epoch epoch && epoch.time().equals(SIMULATED.scenario().timeOf(AT))) {
        live.accept(heartbeat(LinkState.CLOSED, 1));
        live.accept(heartbeat(LinkState.UP, 0));
      }
    }
    assertThat(gapped.findings()).isEmpty();
    assertThat(live.findings(Slip.class)).isEmpty();
  }

  @Test
  void aPendingJumpIsDecidedOnceTheGapIsTooLongToBridge() {
    Run live = new Run();
    OUTLIER.keep(epoch -> epoch <= AT).records().forEach(live);
    live.accept(heartbeat(LinkState.UNREACHABLE, 55));
    assertThat(live.findings(Slip.class)).isEmpty();
    live.accept(heartbeat(LinkState.UNREACHABLE, 65));
    live.accept(heartbeat(LinkState.UNREACHABLE, 70));
    assertThat(live.findings(Slip.class)).hasSize(1);
  }

  private static Heartbeat heartbeat(LinkState state, double silentSeconds) {
    return new Heartbeat(0, "caster", state, "", silentSeconds, StreamCounts.NONE);
  }
}
