package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that the summary event and the xtr report agree on the counts that both contain. */
class SummaryAgreementTest {
  /** In the order of the columns from HavEp to nSlp. */
  private static final List<String> FIELDS =
      List.of(
          "epochs",
          "usableEpochs",
          "fewCodeEpochs",
          "fewPhaseEpochs",
          "singleBandCodes",
          "singleBandPhases",
          "discontinuities",
          "epochInterruptions",
          "satelliteInterruptions",
          "signalInterruptions",
          "slippedSignals");

  @TempDir Path folder;

  @Test
  void onTheEsbcDay() throws IOException {
    compare(
        "day",
        Anubis.rinex("ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"),
        Anubis.rinex("ESBC00DNK_R_20201770000_01D_MN.rnx.gz"));
  }

  /** Such a slip is confirmed only by the next epoch, or by the end of the data. */
  @ParameterizedTest
  @ValueSource(ints = {3600, 3690})
  void aSlipAtTheLastEpochOfAnHourCountsInThatHour(int seconds) throws IOException {
    Scenario scenario = Simulated.healthy().every(30).with(Fault.outage(600, 900));
    List<StationRecord> records = Simulated.records(scenario, seconds, StationRecord.class);
    List<Long> slipped = new ArrayList<>();
    StationEngine engine =
        new StationEngine(
            "SIMU",
            event -> {
              if (event.finding() instanceof Summary summary) {
                slipped.add(summary.tally().system(GnssSystem.GPS).count(SystemTally.Count.SLIPS));
              }
            });
    for (StationRecord record : records) {
      engine.accept(
          record instanceof Epoch epoch && epoch.time().secondsSince(Simulated.START) > 3569
              ? slip(epoch)
              : record);
    }
    engine.finish();

    assertThat(slipped).containsExactly(1L);
  }

  @Test
  void onASimulatedHourWithAGap() throws IOException {
    Simulated.Rinex files =
        Simulated.rinex(
            folder, "SIMU", Simulated.healthy().every(30).with(Fault.outage(600, 900)), 3600);

    compare("hour", files.observations(), files.navigation());
  }

  /** Three cycles more on the first signal of the first satellite, with no flag. */
  private static Epoch slip(Epoch epoch) {
    EpochBuilder builder = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(
            epoch.satellite(slot),
            epoch.signal(row),
            epoch.codeMeters(row),
            epoch.phaseCycles(row) + (row == 0 ? 3 : 0),
            epoch.dopplerHz(row),
            epoch.cn0DbHz(row),
            epoch.flags(row));
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }

  private void compare(String period, Path observations, Path navigation) throws IOException {
    Path xtr = folder.resolve("report.xtr");
    String events = Cli.run("check", observations, navigation, "--events", "-", "--xtr", xtr).out();
    JsonNode summary =
        new ObjectMapper()
            .readTree(
                events
                    .lines()
                    .filter(line -> line.contains("\"period\":\"" + period))
                    .findFirst()
                    .orElseThrow());
    Map<String, XtrRow> rows = XtrRow.parse(Files.readString(xtr));

    assertThat(summary.get("observed").asText()).isEqualTo(rows.get("Summary =TOTSUM").field(7));
    assertThat(summary.get("observationsPerSlip").asText())
        .isEqualTo(rows.get("Summary =TOTSUM").field(9));
    assertThat(summary.get("systems").size()).isGreaterThan(3);
    for (GnssSystem system : GnssSystem.ALL) {
      XtrRow row = rows.get("Summary =" + system.abbreviation() + "SUM");
      for (int index = 0; row != null && index < FIELDS.size(); index++) {
        assertThat(summary.get("systems").get(system.displayName()).get(FIELDS.get(index)).asText())
            .as("%s %s", system, FIELDS.get(index))
            .isEqualTo(row.field(index + 2));
      }
    }
  }
}
