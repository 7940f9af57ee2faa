package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests which alerts reach the operator when the caster or a part of Epochwatch is killed. */
@Tag("long")
class PipelineFailureTest {
  private static final String HAS_OWN_OUTAGE = "SIM-DUBLIN";

  @TempDir Path folder;

  @Test
  void aDeadCasterIsOneAlertWhichResolvesWhenItIsBack() throws Exception {
    try (ComposeStack stack = new ComposeStack(folder, ComposeStack.DEMO)) {
      stack.up();

      stack.cluster.kill("caster");
      stack.cluster.until(
          () -> assertThat(stack.webhook.received("CasterDown", "firing")).hasSize(1));
      stack.start("caster");
      stack.cluster.until(
          () -> assertThat(stack.webhook.received("CasterDown", "resolved")).hasSize(1));

      assertThat(stack.webhook.stations("StationDown", "firing")).isSubsetOf(HAS_OWN_OUTAGE);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ingest", "process", "kafka"})
  void aDeadPartIsAnAlertAboutThePipelineAndNoStationLooksHealthy(String service) throws Exception {
    try (ComposeStack stack = new ComposeStack(folder, ComposeStack.DEMO)) {
      stack.up();

      stack.cluster.kill(service);
      String alert = "EpochwatchStationsStale";
      stack.cluster.until(() -> assertThat(stack.webhook.received(alert, "firing")).hasSize(1));
      assertThat(stack.prometheus.now("gnss_station_health")).isEmpty();
      assertThat(stack.webhook.stations("StationDown", "firing")).isSubsetOf(HAS_OWN_OUTAGE);
      assertThat(stack.webhook.received("CasterDown", "firing")).isEmpty();

      stack.start(service);
      stack.cluster.until(() -> assertThat(stack.webhook.received(alert, "resolved")).hasSize(1));
    }
  }
}
