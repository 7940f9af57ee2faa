package io.epochwatch.qc.measure.timing;

import static io.epochwatch.qc.measure.timing.EpochOrder.Order.NEXT;
import static io.epochwatch.qc.measure.timing.EpochOrder.Order.STALE;
import static io.epochwatch.qc.measure.timing.EpochOrder.Order.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EpochOrderTest {
  private final EpochOrder timeLine = new EpochOrder();

  private List<EpochOrder.Order> place(boolean observed, int... seconds) {
    List<EpochOrder.Order> orders = new ArrayList<>();
    for (int second : seconds) {
      EpochBuilder epoch = new EpochBuilder();
      if (observed) {
        epoch.add(Satellite.parse("G01"), Signal.of(GnssSystem.GPS, "1C"), 2e7, 1e8, 0, 45, 0);
      }
      orders.add(
          timeLine.place(
              epoch.build(
                  new GpsTime(2100 * GpsTime.NANOS_PER_WEEK).plusSeconds(second),
                  Epoch.NO_ARRIVAL)));
    }
    return orders;
  }

  @Test
  void epochsThatAReconnectResendsAreLeftOut() {
    assertThat(place(true, 10, 14, 11, 12, 13, 14, 15))
        .containsExactly(START, NEXT, STALE, STALE, STALE, STALE, NEXT);
  }

  @Test
  void oneTagFromThePastChangesNothing() {
    assertThat(place(true, 5000, 1, 5001)).containsExactly(START, STALE, NEXT);
  }

  @Test
  void oneTagFromTheFutureDoesNotBlockTheGoodOnesAfterIt() {
    assertThat(place(true, 10, 500_000, 11, 12, 13, 14))
        .containsExactly(START, NEXT, STALE, STALE, START, NEXT);
  }

  @Test
  void timeStartsWhenAColdReceiverFirstSeesSatellites() {
    place(false, 1, 2, 3);

    assertThat(place(true, 501_991, 501_992)).containsExactly(START, NEXT);
  }
}
