package io.epochwatch.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.navigation.GlonassChannels;
import io.epochwatch.rinex.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests how input files are grouped into stations and joined in time, and how navigation data among
 * them is used.
 */
class JoiningTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private InputSet scan() {
    return InputSet.scan(List.of(folder), List.of(), ReadOptions.DEFAULT);
  }

  @Test
  void aStationsFilesAreJoinedInTimeOrderWithoutTheirOverlap() throws IOException {
    Path late = write("esbc177a.20o", Texts.file("ESBC", 60, 90));
    Path early = write("esbc177b.20o", Texts.file("ESBC", 0, 30, 60));

    Recorded joined = Recorded.of(late, early);

    assertThat(joined.records())
        .isEqualTo(Recorded.of(write("whole", Texts.file("ESBC", 0, 30, 60, 90))).records());
    assertThat(joined.result().warnings())
        .containsExactly(late + ": 1 epoch overlaps an earlier file and is left out");
  }

  @Test
  void aDamagedFileDoesNotStopTheNext() throws IOException {
    write("esbc177a.20o", Texts.file("ESBC", 0, 30) + "noise\n" + Texts.epochs(60));
    write("esbc177b.20o", Texts.file("ESBC", 3600));

    ReadResult result = Recorded.of(folder).result();

    assertThat(result.epochs()).isEqualTo(4);
    assertThat(result.damage()).extracting(FileProblem::line).containsExactly(10L);
  }

  @Test
  void freelyNamedFilesAreJoinedWhereTheirHeadersShowOneStation() throws IOException {
    write("evening.rnx", Texts.file("Esbjerg", 7200));
    write("morning.rnx", Texts.file("Esbjerg", 0));
    write("original.rnx", Texts.file("Twin", 0));
    write("repaired.rnx", Texts.file("Twin", 0));
    write("site1.rnx", Texts.file("Default", 0));
    write("site2.rnx", Texts.file("Default", 30).replace("3582105", "3583105"));

    assertThat(scan().stations())
        .extracting(StationFiles::name)
        .containsExactly("Esbjerg", "original", "repaired", "site1", "site2");
  }

  @Test
  void otherKindsOfFileInAFolderAreSkipped() throws IOException {
    write("esbc1770.20o", Texts.file("ESBC", 0));
    write("esbc1770.20m", Texts.first("2.11", "METEOROLOGICAL DATA", "") + Texts.END);
    write("MD5SUMS", "d41d8cd9  esbc1770.20o\n");

    assertThat(scan().problems()).isEmpty();
    assertThat(scan().ignored()).hasSize(2);
  }

  @Test
  void aCaptureCutIntoFilesAtAnyByteGivesTheRecordsOfTheWhole() throws IOException {
    Path whole = SharedData.file("rtcm/trimble_netr9_STR24_dropped_packets.rtcm3");
    byte[] bytes = Files.readAllBytes(whole);
    int[] cuts = {0, 300_007, 700_500, bytes.length};
    for (int i = 0; i < 3; i++) {
      Files.write(
          folder.resolve("STR200AUS_" + (3 - i)), Arrays.copyOfRange(bytes, cuts[i], cuts[i + 1]));
    }

    Recorded pieces = Recorded.of(folder);

    assertThat(pieces.records()).isEqualTo(Recorded.of(whole).records());
    assertThat(pieces.result().streamCounts())
        .isEqualTo(Recorded.of(whole).result().streamCounts());
  }

  @Test
  void aCaptureOfEphemeridesAmongTheInputsIsNavigationData() throws IOException {
    write("esbc1770.20o", Texts.file("ESBC", 0));
    Files.copy(SharedData.file("rtcm/eph_only_6types.rtcm3"), folder.resolve("orbits"));

    assertThat(scan().stations()).extracting(StationFiles::name).containsExactly("ESBC");
    assertThat(scan().navigation().records()).hasSize(107);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "REYK00ISL_R_20192701000_01H_30S_MO.rnx",
        "TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz",
        "NYA100NOR_S_20241270000_01D_30S_MO.crx.gz"
      })
  void glonassChannelsMeasuredFromObservationsAreThoseOfTheHeader(String name) {
    Recorded recorded = Recorded.of(SharedData.file("rinex/" + name));
    Map<Satellite, Integer> declared =
        InputFile.headers(recorded.result().files()).get(0).glonassChannels();
    IntSummaryStatistics known = new IntSummaryStatistics();
    GlonassChannels finder =
        new GlonassChannels(
            Map.of(),
            record -> {
              Epoch epoch = (Epoch) record;
              for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
                Integer channel = declared.get(epoch.satellite(slot));
                if (channel != null) {
                  assertThat(epoch.channel(slot)).isIn(channel, (int) Signal.NO_CHANNEL);
                  known.accept(epoch.channel(slot) == channel ? 1 : 0);
                }
              }
            });

    recorded.epochs().forEach(epoch -> finder.accept(withoutChannels(epoch)));

    assertThat(known.getAverage()).isGreaterThan(0.5);
  }

  private static Epoch withoutChannels(Epoch epoch) {
    EpochBuilder builder = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row).channel(epoch.satellite(slot), Signal.NO_CHANNEL);
      }
    }
    return builder.build(epoch.time(), Epoch.NO_ARRIVAL);
  }
}
