package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.SimulatedStation;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Shows that encoder and decoder agree. That they are right is shown by {@link ConvbinTest}. */
class RoundTripTest {
  private static final int SECONDS = 20;
  private static final byte[] STREAM = Simulated.bytes(Simulated.healthy(), SECONDS);

  private final Decoded decoded = Decoded.of(WeekSource.onDate(Simulated.DAY), STREAM);

  @Test
  void observationsAndEquipmentComeBack() {
    List<Epoch> sent = Simulated.records(Simulated.healthy(), SECONDS, Epoch.class);

    assertThat(decoded.epochs()).hasSize(SECONDS);
    for (int index = 0; index < SECONDS; index++) {
      Simulated.assertAlike(decoded.epochs().get(index), sent.get(index));
    }
    List<StationMetadata> described = decoded.all(StationMetadata.class);
    StationMetadata last = described.get(described.size() - 1);
    assertThat(last.receiverType()).isEqualTo(SimulatedStation.RECEIVER);
    assertThat(last.position().minus(Simulated.healthy().position()).length()).isLessThan(1e-4);
  }

  @Test
  void eachEphemerisComesOnceAndGivesItsOrbit() {
    List<Ephemeris> sent = Simulated.records(Simulated.healthy(), SECONDS, Ephemeris.class);
    List<Ephemeris> received = decoded.all(Ephemeris.class);

    assertThat(received).hasSameSizeAs(sent).hasSizeGreaterThan(30);
    for (Ephemeris original : sent) {
      Vector3 expected = Orbits.state(original, Simulated.START).position();
      assertThat(received)
          .filteredOn(each -> each.satellite().equals(original.satellite()))
          .singleElement()
          .satisfies(
              each ->
                  assertThat(
                          Orbits.state(each, Simulated.START).position().minus(expected).length())
                      .isLessThan(1));
    }
  }
}
