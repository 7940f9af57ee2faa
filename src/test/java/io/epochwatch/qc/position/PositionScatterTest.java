package io.epochwatch.qc.position;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import org.junit.jupiter.api.Test;

class PositionScatterTest {
  @Test
  void givesScatterAndOffsetAlongTheLocalAxesAfterARestore() {
    // On the equator at 90° east, up is y and east is minus x.
    Vector3 centre = new Vector3(0, 6_378_237, 0);
    PositionScatter first = new PositionScatter();
    first.add(centre.plus(new Vector3(1, 3, 2)));
    PositionScatter scatter = new PositionScatter();
    State.restore(State.save(first::transfer), scatter::transfer);
    scatter.add(centre.minus(new Vector3(1, 3, 2)));

    assertThat(scatter.count()).isEqualTo(2);
    assertThat(scatter.sigmaXyz()).isEqualTo(new Vector3(1, 3, 2));
    assertThat(scatter.sigmaEnu().east()).isCloseTo(1, within(1e-9));
    assertThat(scatter.sigmaEnu().north()).isCloseTo(2, within(1e-9));
    assertThat(scatter.sigmaEnu().up()).isCloseTo(3, within(1e-9));
    assertThat(scatter.geodetic().heightMeters()).isCloseTo(100, within(1e-6));
    assertThat(scatter.offsetFrom(centre.plus(new Vector3(4, 0, 0))).east())
        .isCloseTo(4, within(1e-9));
  }

  @Test
  void knowsNothingWhileEmpty() {
    assertThat(new PositionScatter().mean().x()).isNaN();
    assertThat(new PositionScatter().sigmaXyz().x()).isNaN();
  }
}
