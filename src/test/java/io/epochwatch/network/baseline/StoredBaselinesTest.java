package io.epochwatch.network.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.phase.PhaseSnapshot;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/**
 * Opens the coordinate engine's state and the phase snapshots as format 3 stored them. The fixture
 * has three stations after seven hours, of which A states a position 20 cm too far east, and their
 * next window.
 */
class StoredBaselinesTest {
  private static final Path FIXTURE = Path.of("src/test/resources/stored/3/baselines.gz");

  @Test
  void theStoredEngineGoesOnWithTheStoredSnapshots() throws IOException {
    List<CoordinateSolution> solutions = new ArrayList<>();
    SortedMap<String, PhaseSnapshot> snapshots = new TreeMap<>();
    try (DataInputStream in = open()) {
      CoordinateEngine engine = CoordinateEngine.restore(read(in), solutions::add);
      read(in).forEach((name, bytes) -> snapshots.put(name, PhaseSnapshot.fromBytes(bytes)));
      engine.evaluate(snapshots.get("A").window(), snapshots);
      engine.finish();
    }

    assertThat(solutions)
        .extracting(CoordinateSolution::outcome)
        .containsExactly(Outcome.DISAGREES, Outcome.AGREES, Outcome.AGREES);
    assertThat(solutions.get(0).measured().offset().east()).isCloseTo(-0.2, within(0.01));
    // 211 windows, less the first of each of the two sessions.
    assertThat(solutions.get(0).measured().hours()).isCloseTo(209 / 30.0, within(1e-9));
  }

  @Test
  void aSnapshotThatIsCutOrFromALaterReleaseIsRefused() throws IOException {
    byte[] bytes;
    try (DataInputStream in = open()) {
      read(in);
      bytes = read(in).get("A");
    }
    byte[] cut = Arrays.copyOf(bytes, bytes.length / 2);
    bytes[0] = 100;

    assertThatThrownBy(() -> PhaseSnapshot.fromBytes(cut)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> PhaseSnapshot.fromBytes(bytes))
        .isInstanceOf(LaterFormatException.class);
  }

  /** Writes a fixture in this release's format to the file that is named. */
  public static void main(String[] args) throws IOException {
    SyntheticNetwork network = new SyntheticNetwork(GnssSystem.GPS);
    network.add("A", 50, 5).statedError = new Enu(0.2, 0, 0);
    network.add("B", 50.2, 5);
    network.add("C", 50, 5.3);
    CoordinateEngine engine = new CoordinateEngine(solution -> {});
    for (int i = 0; i < 7 * PhaseSnapshot.WINDOWS_PER_HOUR; i++) {
      SortedMap<String, PhaseSnapshot> snapshots = network.next();
      engine.evaluate(network.window(), snapshots);
    }
    SortedMap<String, byte[]> next = new TreeMap<>();
    network.next().forEach((name, snapshot) -> next.put(name, snapshot.toBytes()));
    try (DataOutputStream out =
        new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(Path.of(args[0]))))) {
      write(out, engine.save());
      write(out, next);
    }
  }

  private static DataInputStream open() throws IOException {
    return new DataInputStream(new GZIPInputStream(Files.newInputStream(FIXTURE)));
  }

  private static void write(DataOutputStream out, Map<String, byte[]> pieces) throws IOException {
    out.writeInt(pieces.size());
    for (Map.Entry<String, byte[]> piece : pieces.entrySet()) {
      out.writeUTF(piece.getKey());
      out.writeInt(piece.getValue().length);
      out.write(piece.getValue());
    }
  }

  private static Map<String, byte[]> read(DataInputStream in) throws IOException {
    Map<String, byte[]> pieces = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      pieces.put(in.readUTF(), in.readNBytes(in.readInt()));
    }
    return pieces;
  }
}
