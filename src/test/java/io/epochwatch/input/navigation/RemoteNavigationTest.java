package io.epochwatch.input.navigation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.download.DataCentre;
import io.epochwatch.download.DatedAddress;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests when navigation files are fetched, kept and evicted, with a server on loopback. */
class RemoteNavigationTest {
  private static final GpsTime NOON = GpsTime.parse("2025-03-05T12:00:00");
  private static final List<Ephemeris> ORBITS =
      Simulated.records(Simulated.healthy(), 70, Ephemeris.class);

  @TempDir Path folder;
  private DataCentre server;
  private Instant now = Instant.parse("2025-03-05T12:00:00Z");
  private RemoteNavigation remote;

  @BeforeEach
  void start() throws IOException {
    server = new DataCentre();
    remote = restarted();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private RemoteNavigation restarted() {
    return new RemoteNavigation(
        DatedAddress.parse(server.url("/{ddd}.gz"), null),
        new NavigationCache(folder),
        Duration.ofMinutes(5),
        () -> now);
  }

  private RemoteNavigation.Fetched fetchAfter(Duration wait) throws InterruptedException {
    now = now.plus(wait);
    return remote.fetch(NOON).get(0);
  }

  private byte[] publish(String path, int ephemerides) throws IOException {
    byte[] file = DataCentre.navigationFile(ORBITS.subList(0, ephemerides));
    server.files.put(path, file);
    return file;
  }

  @Test
  void aGrowingFileIsAskedForAtEachRefreshAndACompleteOneNeverAgain() throws Exception {
    byte[] early = publish("/064.gz", 5);
    assertThat(fetchAfter(Duration.ZERO).copy()).hasBinaryContent(early);
    assertThat(fetchAfter(Duration.ofMinutes(4)).copy()).hasBinaryContent(early);
    assertThat(fetchAfter(Duration.ofMinutes(1)).copy()).hasBinaryContent(early);
    byte[] grown = publish("/064.gz", 10);
    assertThat(fetchAfter(Duration.ofMinutes(5)).copy()).hasBinaryContent(grown);
    fetchAfter(Duration.ofDays(3));
    remote = restarted();
    assertThat(fetchAfter(Duration.ofDays(1)).copy()).hasBinaryContent(grown);

    assertThat(server.log())
        .containsExactly("/064.gz 200", "/064.gz 304", "/064.gz 200", "/064.gz 304");
  }

  @Test
  void theDayBeforeServesAfterMidnightAndWhileTheDaysFileIsMissing() throws Exception {
    byte[] yesterday = publish("/063.gz", 5);
    List<RemoteNavigation.Fetched> missing = remote.fetch(NOON);
    assertThat(missing.get(0).failure())
        .hasToString(
            "064.gz: not fetched from " + server.url("/") + ": the server has no such file (404)");
    assertThat(missing.get(1).copy()).hasBinaryContent(yesterday);

    publish("/064.gz", 5);
    assertThat(remote.fetch(GpsTime.parse("2025-03-05T00:10:00")))
        .hasSize(2)
        .allMatch(file -> file.failure() == null);
    assertThat(remote.fetch(NOON)).hasSize(1);
  }

  @Test
  void anErrorPageAHalfWrittenFileOrABombNeverReplacesAGoodCopy() throws Exception {
    byte[] good = publish("/064.gz", 20);
    fetchAfter(Duration.ZERO);
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bomb)) {
      out.write(new byte[20 << 20]);
    }

    for (byte[] bad :
        List.of(
            "<html><body>Please log in</body></html>".getBytes(UTF_8),
            Arrays.copyOf(good, good.length / 2),
            DataCentre.navigationFile(List.of()),
            bomb.toByteArray())) {
      server.files.put("/064.gz", bad);
      RemoteNavigation.Fetched fetched = fetchAfter(Duration.ofMinutes(5));
      assertThat(fetched.failure()).isNotNull();
      assertThat(fetched.copy()).hasBinaryContent(good);
    }
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void aServerThatRefusesTheLoginIsNotAskedForEveryDay() throws Exception {
    server.scripts.put("/064.gz", DataCentre.status(401));
    remote.fetch(NOON);

    assertThat(remote.fetch(NOON.plusSeconds(86_400)).get(0).failure().cause()).contains("(401)");
    assertThat(server.requests).hasSize(1);
  }

  @Test
  void copiesThatNobodyUsesAreDeletedAfterAWeekAndOtherFilesNever() throws Exception {
    now = Instant.now();
    Path other = Files.writeString(folder.resolve("notes.txt"), "mine");
    publish("/064.gz", 5);
    publish("/065.gz", 5);
    Path old = fetchAfter(Duration.ZERO).copy();
    now = now.plus(Duration.ofDays(8));

    assertThat(remote.fetch(NOON.plusSeconds(86_400)).get(0).copy()).exists();
    assertThat(old).doesNotExist();
    assertThat(other).exists();
  }
}
