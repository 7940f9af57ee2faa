package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Monitor;
import io.epochwatch.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that notifications pass through a real HTTP proxy. The command runs in a process of its
 * own, since the JDK reads its setting for authentication in tunnels only once.
 */
class NotifyThroughProxyTest {
  @TempDir Path folder;
  private final List<String> received = new CopyOnWriteArrayList<>();

  @Test
  void messagesPassARealProxyThatAsksForALoginAndOnlyATrustedReceiverGetsThem() throws Exception {
    Certificate certificate = Certificate.forName("localhost", folder);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (Tinyproxy proxy = new Tinyproxy(folder, "");
        ServerSocket tls = certificate.serverSockets().createServerSocket(0, 10, loopback);
        ServerSocket plain = new ServerSocket(0, 10, loopback)) {
      new Thread(() -> answer(tls)).start();
      new Thread(() -> answer(plain)).start();
      String yaml =
          """
          notify:
            - {name: tls, url: '%1$s', proxy: '%3$s', ca-file: localhost.pem}
            - {name: plain, url: '%2$s', proxy: '%3$s'}
            - {name: untrusted, url: '%1$s', proxy: '%3$s'}
            - {name: stranger, url: '%1$s', proxy: '127.0.0.1:%4$d', ca-file: localhost.pem}
            - {name: container, url: 'http://chat_1:%5$d/h00k'}
          """
              .formatted(
                  "https://localhost:" + tls.getLocalPort() + "/h00k",
                  "http://127.0.0.1:" + plain.getLocalPort() + "/h00k",
                  proxy.url(),
                  proxy.port,
                  plain.getLocalPort());
      List<String> command = new ArrayList<>(Monitor.java(Main.class));
      Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost chat_1\n");
      command.add(1, "-Djdk.net.hosts.file=" + hosts);
      Path file = Files.writeString(folder.resolve("net.yaml"), yaml);
      command.addAll(List.of("notify", "--config", file.toString()));
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);

      assertThat(output)
          .contains(
              "entry tls: delivered",
              "entry plain: delivered",
              "entry container: delivered",
              "entry untrusted: the receiver's certificate is not trusted",
              "entry stranger: the proxy 127.0.0.1:"
                  + proxy.port
                  + " asks for a user name and password")
          .doesNotContain("h00k", Tinyproxy.PASSWORD);
      assertThat(proxy.log()).contains("CONNECT localhost:", "POST http://127.0.0.1:");
      assertThat(received)
          .contains("Host: chat_1:%1$d %1$d".formatted(plain.getLocalPort()))
          .containsOnlyOnce("Content-Type: application/json " + tls.getLocalPort())
          .noneMatch(line -> line.startsWith("Proxy-Authorization"));
    }
  }

  private void answer(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        BufferedReader in =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
          received.add(line + " " + server.getLocalPort());
        }
        int last = 0;
        while (last != '}' && last != -1) {
          last = in.read();
        }
        socket
            .getOutputStream()
            .write(
                "HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
                    .getBytes(UTF_8));
      } catch (IOException refusedOrClosed) {
        received.add("no request");
      }
    }
  }
}
