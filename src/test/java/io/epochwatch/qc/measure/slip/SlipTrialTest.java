package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Measures and prints the accuracy table of docs/methods/slips.md. The tool {@code slip-trial}
 * plants slips in real files and scores the events that {@code epochwatch check} reports.
 */
@Tag("long")
class SlipTrialTest {
  private static final Pattern SCORE =
      Pattern.compile("planted=(\\d+) found=(\\S+)% exact=(\\S+)% wrong=(\\S+)% extra=(\\S+)/1000");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(AccuracyTarget.class)
  void theCheckCommandMeetsItsTargetOverFiveSeeds(AccuracyTarget target) throws Exception {
    Trial.Score score = Trial.Score.NONE;
    for (int seed = 1; seed <= 5; seed++) {
      score = score.plus(trial(target, seed));
    }
    System.out.println(target + ": " + score);
    target.assertMetBy(score);
  }

  private Trial.Score trial(AccuracyTarget target, int seed) throws Exception {
    Path planted = folder.resolve("planted.rnx");
    Path truth = folder.resolve("truth.json");
    Path events = folder.resolve("events.jsonl");
    List<Object> plant =
        new ArrayList<>(
            List.of("plant", SharedData.file(target.station.observations()), planted, truth));
    Collections.addAll(plant, "--seed", seed, "--systems", target.systems);
    if (target.fewestBands == 1) {
      Collections.addAll(plant, "--bands", 1);
    }
    Matcher places = Pattern.compile("in (\\d+) fair").matcher(slipTrial(plant));
    assertThat(places.find()).isTrue();

    List<Object> check = new ArrayList<>(List.of("check", planted, "--events", events));
    for (String file : target.orbits ? target.station.navigation() : List.<String>of()) {
      Collections.addAll(check, "--nav", SharedData.file(file));
    }
    assertThat(Cli.run(check.toArray()).status()).isZero();

    Matcher score = SCORE.matcher(slipTrial(List.of("score", truth, events)));
    assertThat(score.find()).isTrue();
    int count = Integer.parseInt(score.group(1));
    int fair = Integer.parseInt(places.group(1));
    return new Trial.Score(
        count,
        share(score.group(2), count / 100.0),
        share(score.group(3), count / 100.0),
        share(score.group(4), count / 100.0),
        fair,
        share(score.group(5), fair / 1000.0));
  }

  private static int share(String printed, double unit) {
    return (int) Math.round(Double.parseDouble(printed) * unit);
  }

  private static String slipTrial(List<Object> arguments) throws Exception {
    List<Object> words = new ArrayList<>(List.of(SharedData.tool("slip-trial")));
    words.addAll(arguments);

    return Tools.run("python3", words.toArray());
  }
}
