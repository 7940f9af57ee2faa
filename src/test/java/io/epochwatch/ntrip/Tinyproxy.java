package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.Tools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real HTTP proxy on loopback, which asks for a login. */
final class Tinyproxy implements AutoCloseable {
  static final String PASSWORD = "pr0xy-secret";

  private final Process process;
  private final Path log;
  final int port;

  /** {@code rules} are lines of its configuration, such as {@code ConnectPort 443}. */
  Tinyproxy(Path folder, String rules) throws IOException {
    port = Tools.freePort();
    log = folder.resolve("proxy" + port + ".log");
    Path file =
        Files.writeString(
            folder.resolve("proxy" + port + ".conf"),
            "Listen 127.0.0.1\nPort "
                + port
                + "\nTimeout 60\nLogLevel Info\nBasicAuth operator "
                + PASSWORD
                + "\n"
                + rules
                + "\n");
    process =
        Tools.command("tinyproxy", "-d", "-c", file)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    RecordedLink.until(this::listens);
  }

  private boolean listens() {
    try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  String url() {
    return "http://operator:" + PASSWORD + "@127.0.0.1:" + port;
  }

  String log() throws IOException {
    return Files.readString(log, ISO_8859_1);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
