package io.epochwatch.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.needs.RealFile;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Reads every real file of the shared test data, and compares its number of epochs or records with
 * the data's manifest, whose counts come from other programs.
 */
class ManifestTest {
  private static final String DAMAGED = "rinex/hubu00DEU_R_20230931500_01H_30S_MO.crx";

  /** The decoder's own tests explain why it finds another number of epochs in these. */
  private static final Set<String> COUNTED_OTHERWISE =
      Set.of(
          "rtcm/switch_legacy_msm_legacy_msm.rtcm3",
          "rtcm/msm7_36min_time_jump.rtcm3",
          "rtcm/sept_polarx5_USCL_all_types_1epoch.rtcm3",
          "rtcm/emlid_m8t_single_freq.rtcm3");

  private static Stream<RealFile> listed(String kind) {
    return RealFile.ALL.stream().filter(file -> file.kind().equals(kind));
  }

  static Stream<RealFile> observations() {
    return listed("observations");
  }

  static Stream<RealFile> navigation() {
    return listed("navigation");
  }

  static Stream<RealFile> captures() {
    return listed("capture");
  }

  private static StationFiles station(String path) {
    return InputSet.scan(List.of(SharedData.file(path)), List.of(), ReadOptions.DEFAULT)
        .requireObservations()
        .stations()
        .get(0);
  }

  @ParameterizedTest
  @MethodSource("observations")
  void everyObservationFileGivesItsEpochs(RealFile row) {
    StationFiles station = station(row.path());
    ReadResult result = station.read(record -> {});
    assertThat(result.epochs()).isEqualTo(Long.parseLong(row.count()));
    assertThat(result.damage()).hasSize(row.path().equals(DAMAGED) ? 1 : 0);
    assertThat(String.valueOf(station.files().get(0).start())).startsWith(row.start());
  }

  @ParameterizedTest
  @MethodSource("navigation")
  void everyNavigationFileGivesItsRecords(RealFile row) {
    Navigation navigation =
        InputSet.scan(List.of(SharedData.file(row.path())), List.of(), ReadOptions.DEFAULT)
            .navigation();
    List<String> counts = new ArrayList<>();
    for (GnssSystem system : GnssSystem.ALL) {
      // The manifest also counts RINEX 4's CNAV records, whose orbit model is not read.
      long count =
          navigation.skipped(system)
              + navigation.records().stream().filter(e -> e.satellite().system() == system).count();
      if (count > 0) {
        counts.add(system.letter() + ":" + count);
      }
    }
    assertThat(navigation.damage()).isEmpty();
    assertThat(navigation.warnings()).isEmpty();
    assertThat(counts).containsExactlyInAnyOrder(row.count().split(" "));
  }

  @ParameterizedTest
  @MethodSource("captures")
  void everyCaptureGivesItsEpochs(RealFile row) throws IOException {
    String day = row.start().isEmpty() ? "2017-04-17" : row.start();
    ReadOptions options = ReadOptions.DEFAULT.withDate(LocalDate.parse(day));
    ReadResult result = Recorded.of(options, SharedData.file(row.path())).result();
    assertThat(result.damage()).isEmpty();
    List<StationRecord> bare = new ArrayList<>();
    RtcmDecoder decoder =
        new RtcmDecoder(WeekSource.onDate(LocalDate.parse(day)), LeapSeconds.BUILT_IN, bare::add);
    decoder.accept(
        ByteBuffer.wrap(Files.readAllBytes(SharedData.file(row.path()))), Epoch.NO_ARRIVAL);
    decoder.finish();
    assertThat(result.epochs())
        .isEqualTo(
            COUNTED_OTHERWISE.contains(row.path())
                ? bare.stream().filter(Epoch.class::isInstance).count()
                : Long.parseLong(row.count()));
  }

  @ParameterizedTest
  @CsvSource({"chunked", "chunked_gzip"})
  void httpFramingLeftInACaptureChangesNothing(String framing) {
    Recorded plain = Recorded.of(station("rtcm/trimble_alloy_http_plain.rtcm3"));
    Recorded framed = Recorded.of(station("rtcm/trimble_alloy_http_" + framing + ".rtcm3"));
    assertThat(framed.epochs()).hasSize(33);
    assertThat(framed.records()).isEqualTo(plain.records());
    assertThat(framed.result().streamCounts()).extracting(StreamCounts::skippedBytes).isEqualTo(0L);
  }

  /** crx2rnx trips over the same epoch four lines further on. */
  @Test
  void theDamagedFileGetsItsLineAndCause() {
    Path file = SharedData.file(DAMAGED);
    ReadResult result = Recorded.of(file).result();
    assertThat(result.partial()).isTrue();
    assertThat(result.damage().get(0).toString())
        .isEqualTo(file + ", line 1263: the epoch line counts 43 satellites but names 0");
  }

  @ParameterizedTest
  @CsvSource({
    "delf0010.21d, delf0010.21o",
    "ACOR00ESP_R_20213550000_01D_30S_MO.crx, ACOR00ESP_R_20213550000_01D_30S_MO.rnx",
    "ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz, plain/ESBC00DNK_R_20201770000_01D_30S_MO.rnx.gz",
    "GRAS00FRA_R_20223151700_15M_01S_MO.crx.gz, plain/GRAS00FRA_R_20223151700_15M_01S_MO.rnx.gz",
    "NYA100NOR_S_20241270000_01D_30S_MO.crx.gz, plain/NYA100NOR_S_20241270000_01D_30S_MO.rnx.gz",
    "TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz, plain/TLSE00FRA_R_20240011200_15M_01S_MO.rnx.gz"
  })
  void hatanakaValuesEqualThoseOfTheUncompressedFile(String compact, String plain) {
    List<Epoch> expected = Recorded.of(station("rinex/" + plain)).epochs();
    assertThat(expected.get(0).rowCount()).isGreaterThan(30);
    assertThat(Recorded.of(station("rinex/" + compact)).epochs()).isEqualTo(expected);
  }
}
