package io.epochwatch.qc.measure.position;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Vector3;
import org.junit.jupiter.api.Test;

class PositionScatterTest {
  @Test
  void givesScatterAndOffsetAlongTheLocalAxesAfterARestore() {
    // On the equator at 90° east, up is y and east is minus x.
    Vector3 centre = new Vector3(0, 6_378_237, 0);
    PositionScatter scatter = new PositionScatter();
    scatter.add(centre.plus(new Vector3(1, 3, 2)));
    scatter.add(centre.minus(new Vector3(1, 3, 2)));

    assertThat(scatter.count()).isEqualTo(2);
    assertThat(scatter.mean()).isEqualTo(centre);
    assertThat(scatter.sigmaEnu().east()).isCloseTo(1, within(1e-9));
    assertThat(scatter.sigmaEnu().north()).isCloseTo(2, within(1e-9));
    assertThat(scatter.sigmaEnu().up()).isCloseTo(3, within(1e-9));
  }

  @Test
  void knowsNothingWhileEmpty() {
    assertThat(new PositionScatter().mean().x()).isNaN();
    assertThat(new PositionScatter().sigmaEnu().east()).isNaN();
  }
}
