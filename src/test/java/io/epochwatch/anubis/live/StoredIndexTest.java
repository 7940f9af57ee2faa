package io.epochwatch.anubis.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.StoredFixtures;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.TopicExtent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the index of periodic reports that a release wrote for 65 records across a full hour. */
class StoredIndexTest {
  private static final String FIXTURE = "report-index.gz";

  static Stream<Path> releases() throws IOException {
    return StoredFixtures.releasesWith(FIXTURE);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void bothHoursKeepTheirOffsetsAndTheirEphemerides(Path release, @TempDir Path folder)
      throws IOException {
    Files.copy(release.resolve(FIXTURE), folder.resolve(IndexFile.NAME));
    TopicExtent topic = new TopicExtent("stored", Map.of(0, 0L), Map.of(0, 65L));

    SpanIndex index = new IndexFile(folder, topic).read(3600 * GpsTime.NANOS_PER_SECOND, 0);

    assertThat(index.nextOffsets).isEqualTo(Map.of(0, 65L));
    assertThat(index.stations.get("SIM").periods.values())
        .map(entry -> entry.span)
        .map(
            span ->
                "%s: %d to %d after %d"
                    .formatted(
                        new GpsTime(span.fromNanos()),
                        span.firstOffset(),
                        span.endOffset(),
                        span.preamble().size()))
        .containsExactly(
            "2025-03-05T00:00:00: 0 to 38 after 36", "2025-03-05T01:00:00: 38 to 65 after 60");
  }
}
