package io.epochwatch.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the {@link ReplayCaster}'s streams and sourcetable, also with RTKLIB's NTRIP client. */
class ReplayCasterTest {
  @TempDir Path directory;

  @Test
  void rtklibsClientGetsACaptureByteForByte() throws Exception {
    Path capture = SharedData.file("rtcm/legacy_gps_glo_2009.rtcm3");
    Path copy = directory.resolve("copy.rtcm3");
    try (ReplayCaster caster =
        ReplayCaster.onLoopback(List.of(new CaptureMountpoint("OLD", capture, 100)))) {
      Process client =
          Tools.command("str2str", "-in", caster.url("OLD"), "-out", "file://" + copy)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        await()
            .atMost(Monitor.PATIENCE)
            .untilAsserted(() -> assertThat(copy).hasSameBinaryContentAs(capture));
      } finally {
        client.destroyForcibly().waitFor();
      }
    }
  }

  @Test
  void theSourcetableListsTheMountpointsAndAnUnknownOneIsNotFound() throws Exception {
    try (ReplayCaster caster =
            ReplayCaster.onLoopback(List.of(new LiveMountpoint("ONE"), new LiveMountpoint("TWO")));
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), caster.port())) {
      assertThat(Cli.run("sourcetable", caster.url("")).out()).contains("ONE", "TWO");
      socket
          .getOutputStream()
          .write("GET /THREE HTTP/1.1\r\nNtrip-Version: Ntrip/2.0\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 404");
    }
  }
}
