package io.epochwatch.network.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.qc.state.State;
import org.junit.jupiter.api.Test;

class KalmanStateTest {
  @Test
  void aRemovedStateLeavesNoTraceInTheOneThatTakesItsPlace() {
    KalmanState reused = new KalmanState(2, 3);
    reused.append(new double[] {7, 7}, 7, 7);
    reused.append(new double[] {1, -1}, 5, 4);
    reused.keep(new int[] {0, 1, 3});
    reused.append(new double[] {0, 0, 1}, 1, 1);

    KalmanState fresh = new KalmanState(2, 3);
    fresh.append(new double[] {1, -1}, 5, 4);
    fresh.append(new double[] {0, 0, 1}, 1, 1);

    assertThat(State.save(reused::transfer)).isEqualTo(State.save(fresh::transfer));
    assertThat(reused.value(3)).isEqualTo(6);
    assertThat(reused.covariance(3, 3)).isEqualTo(4 + 9 + 4 + 1);
    assertThat(reused.covariance(3, 1)).isEqualTo(-9);
  }
}
