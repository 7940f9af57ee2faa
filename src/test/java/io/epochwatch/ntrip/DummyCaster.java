package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ServerSocketFactory;

/** A caster on loopback that answers each request as a script says. */
public final class DummyCaster implements AutoCloseable {
  public static final String ICY = "ICY 200 OK\r\n";

  /** What to do with one client. The connection stays open afterwards. */
  public interface Script {
    void answer(Client client) throws IOException, InterruptedException;
  }

  /** One connection and the head of its request. */
  public record Client(Socket socket, String request) {
    public String mountpoint() {
      return request.split(" ", 3)[1].substring(1);
    }

    public void send(String text) throws IOException {
      send(text.getBytes(ISO_8859_1));
    }

    public void send(byte[] bytes) throws IOException {
      socket.getOutputStream().write(bytes);
      socket.getOutputStream().flush();
    }

    public String readLine() throws IOException {
      return readUpTo(socket, "\r\n");
    }

    public void hangUp() throws IOException {
      socket.close();
    }
  }

  public final List<Client> clients = new CopyOnWriteArrayList<>();

  private final ServerSocket server;
  private final Script script;
  private final boolean readsRequest;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  private DummyCaster(ServerSocketFactory factory, int port, boolean readsRequest, Script script)
      throws IOException {
    this.server = factory.createServerSocket(port, 1_000, InetAddress.getLoopbackAddress());
    this.script = script;
    this.readsRequest = readsRequest;
    inBackground(this::acceptAll);
  }

  public static DummyCaster answering(Script script) throws IOException {
    return onPort(0, script);
  }

  public static DummyCaster onPort(int port, Script script) throws IOException {
    return new DummyCaster(ServerSocketFactory.getDefault(), port, true, script);
  }

  /** A receiver's own TCP port, which expects no request. */
  public static DummyCaster raw(Script script) throws IOException {
    return new DummyCaster(ServerSocketFactory.getDefault(), 0, false, script);
  }

  static DummyCaster secure(Certificate certificate, Script script) throws IOException {
    return new DummyCaster(certificate.serverSockets(), 0, true, script);
  }

  /** Holds a loopback port, which refuses connections until the socket is closed. */
  public static Socket deadPort() throws IOException {
    Socket holder = new Socket();
    holder.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    return holder;
  }

  /** An NTRIP 1 answer that lists these mountpoints. */
  public static String sourcetable(String... mountpoints) {
    StringBuilder table = new StringBuilder("SOURCETABLE 200 OK\r\n\r\n");
    for (String name : mountpoints) {
      table.append("STR;" + name + ";Town;RTCM 3.3;;2;GPS;NET;DEU;50.1;8.7;0;0;RX;none;B;N;0;\r\n");
    }
    return table + "ENDSOURCETABLE\r\n";
  }

  public int port() {
    return server.getLocalPort();
  }

  public String url(String mountpoint) {
    return "ntrip://127.0.0.1:" + port() + "/" + mountpoint;
  }

  public long requestsFor(String mountpoint) {
    return clients.stream().filter(client -> client.mountpoint().equals(mountpoint)).count();
  }

  private void acceptAll() {
    try {
      while (!server.isClosed()) {
        Socket socket = server.accept();
        sockets.add(socket);
        inBackground(() -> serve(socket));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void serve(Socket socket) {
    try {
      socket.setTcpNoDelay(true);
      Client client = new Client(socket, readsRequest ? readUpTo(socket, "\r\n\r\n") : "");
      clients.add(client);
      script.answer(client);
    } catch (IOException | InterruptedException gone) {
      // The client has left, which is for the test to judge.
    }
  }

  private static String readUpTo(Socket socket, String end) throws IOException {
    StringBuilder text = new StringBuilder();
    while (!text.toString().endsWith(end)) {
      int next = socket.getInputStream().read();
      if (next < 0) {
        throw new EOFException();
      }
      text.append((char) next);
    }
    return text.toString();
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "dummy-caster");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
