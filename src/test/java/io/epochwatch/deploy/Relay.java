package io.epochwatch.deploy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A TCP relay between the ingester and the caster, with which a test can cut off single stations.
 */
final class Relay implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<String> stopped = ConcurrentHashMap.newKeySet();
  private final int casterPort;

  Relay(int casterPort) throws IOException {
    this.casterPort = casterPort;
    threads.execute(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  void stop(String mountpoint) {
    stopped.add(mountpoint);
  }

  void resume(String mountpoint) {
    stopped.remove(mountpoint);
  }

  private void accept() {
    try {
      while (true) {
        Socket client = server.accept();
        threads.execute(() -> carry(client));
      }
    } catch (IOException closed) {
      threads.shutdown();
    }
  }

  private void carry(Socket client) {
    try (client;
        Socket caster = new Socket(InetAddress.getLoopbackAddress(), casterPort)) {
      StringBuilder request = new StringBuilder();
      while (request.indexOf("\r\n\r\n") < 0) {
        int next = client.getInputStream().read();
        if (next < 0) {
          return;
        }
        request.append((char) next);
      }
      String mountpoint = request.substring("GET /".length(), request.indexOf(" HTTP/"));
      caster.getOutputStream().write(request.toString().getBytes(StandardCharsets.ISO_8859_1));
      byte[] buffer = new byte[8192];
      int count;
      while ((count = caster.getInputStream().read(buffer)) > 0 && !stopped.contains(mountpoint)) {
        client.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException gone) {
      // One side has gone, and closing the sockets tells the other.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
