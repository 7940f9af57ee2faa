package io.epochwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntennaSelector;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The files of neighbouring real stations, and the coordinates that a replay of them must give. */
public record RealNetwork(List<Path> observations, List<Path> navigation, Path antex) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Two stations, 3 km apart, for an hour. */
  public static RealNetwork geonet() {
    return of(List.of("07590920.05n.gz"), "30400920.05o.gz", "07590920.05o.gz");
  }

  /** Five stations for a day. */
  public static RealNetwork dutch() {
    return of(
        List.of("CBW100NLD_R_20210010000_01D_MN.rnx.gz"),
        "delf0010.21d.gz",
        "zegv0010.21d.gz",
        "rovn0010.21d.gz",
        "wsra0010.21d.gz",
        "eijs0010.21d.gz");
  }

  /** The RTCM of two low-cost receivers for two days. Both broadcast wrong positions. */
  public static RealNetwork lowCost() {
    return of(List.of(), "vall-2d.rtcm3.gz", "hill-2d.rtcm3.gz");
  }

  private static RealNetwork of(List<String> navigation, String... observations) {
    return new RealNetwork(
        Stream.of(observations).map(name -> SharedData.file("days/" + name)).toList(),
        navigation.stream().map(name -> SharedData.file("days/" + name)).toList(),
        SharedData.file("antex/igs08_1719.atx.gz"));
  }

  /** Writes a configuration that replays the files. */
  public Path configuration(Path folder, String speed) throws IOException {
    List<Map<String, Object>> stations = new ArrayList<>();
    for (Path file : observations) {
      stations.add(
          Map.of(
              "source", file.toAbsolutePath().toString(),
              "nav", navigation.stream().map(each -> each.toAbsolutePath().toString()).toList(),
              "speed", speed));
    }
    Map<String, Object> top =
        Map.of("antex", antex.toAbsolutePath().toString(), "stations", stations);
    return Files.writeString(folder.resolve("network.yaml"), JSON.writeValueAsString(top));
  }

  /** Passes on one station's records after the other's, as an ingester would send them. */
  public void read(BiConsumer<String, StationRecord> out) {
    AntennaCatalog catalog = AntexFiles.read(List.of(antex));
    ReadOptions options = new ReadOptions(null, LeapSeconds.BUILT_IN, ObservationFilter.NONE);
    for (StationFiles files : InputSet.scan(observations, navigation, options).stations()) {
      AntennaSelector selector = new AntennaSelector();
      Consumer<StationRecord> send =
          record -> {
            out.accept(files.name(), record);
            AntennaModel model = selector.after(record, catalog);
            if (model != null) {
              out.accept(files.name(), model);
            }
          };
      send.accept(StationSettings.DEFAULT);
      files.read(send);
      send.accept(new Heartbeat(0, "file", LinkState.ENDED, "", 0, StreamCounts.NONE));
    }
  }

  /** Every solution of engines that are never disturbed, in order. */
  public List<String> solutionsInMemory() {
    Map<String, StationEngine> engines = new HashMap<>();
    SortedMap<Long, SortedMap<String, PhaseSnapshot>> windows = new TreeMap<>();
    read(
        (station, record) -> {
          StationEngine engine =
              engines.computeIfAbsent(station, name -> new StationEngine(name, event -> {}));
          engine.accept(record);
          PhaseSnapshot snapshot = engine.phaseSnapshot();
          if (snapshot != null && snapshot.flow() != DataFlow.LEAVING) {
            windows.computeIfAbsent(snapshot.window(), w -> new TreeMap<>()).put(station, snapshot);
          }
        });
    List<String> solutions = new ArrayList<>();
    CoordinateEngine engine =
        new CoordinateEngine(
            solution -> solutions.add(new String(CoordinateJson.toBytes(solution), UTF_8)));
    windows.forEach(engine::evaluate);
    engine.finish();
    return solutions;
  }

  /** Asserts that each station's last solution is measured, and is the one of {@code check}. */
  public void assertEndAsInCheck(List<String> solutions) throws IOException {
    Map<String, JsonNode> last = new HashMap<>();
    for (String json : solutions) {
      ObjectNode solution = (ObjectNode) JSON.readTree(json);
      last.put(
          solution.get("station").asText(),
          solution.without(List.of("schema", "id", "type", "station", "realm")));
    }
    List<Object> arguments = new ArrayList<>(List.of("check", "--json", "-", "--antex", antex));
    navigation.forEach(file -> arguments.addAll(List.of("--nav", file)));
    arguments.addAll(observations);
    Map<String, JsonNode> checked = new HashMap<>();
    for (JsonNode station :
        JSON.readTree(Cli.run(arguments.toArray()).out()).required("stations")) {
      checked.put(station.required("station").asText(), station.required("coordinates"));
    }
    assertThat(last).hasSameSizeAs(observations).isEqualTo(checked);
    assertThat(last.values()).allMatch(solution -> solution.has("marker"));
  }
}
