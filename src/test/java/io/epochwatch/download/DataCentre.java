package io.epochwatch.download;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rinex.write.NavigationWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.GZIPOutputStream;

/** A web server on loopback that publishes files with entity tags, and records its requests. */
public final class DataCentre implements AutoCloseable {
  /** The path of a request, the status that it got and its headers. */
  public record Request(String path, int status, Headers headers) {
    @Override
    public String toString() {
      return path + " " + status;
    }
  }

  public final Map<String, byte[]> files = new ConcurrentHashMap<>();

  /** Answers for these paths replace the files. */
  public final Map<String, HttpHandler> scripts = new ConcurrentHashMap<>();

  public final List<Request> requests = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  public DataCentre() throws IOException {
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      HttpHandler script = scripts.get(path);
      byte[] file = files.get(path);
      String tag = "\"" + Arrays.hashCode(file) + "\"";
      boolean same = tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"));
      int status = script != null ? 0 : file == null ? 404 : same ? 304 : 200;
      requests.add(new Request(path, status, exchange.getRequestHeaders()));
      if (script != null) {
        script.handle(exchange);
        return;
      }
      exchange.getResponseHeaders().add("ETag", tag);
      exchange.sendResponseHeaders(status, status == 200 ? file.length : -1);
      if (status == 200) {
        exchange.getResponseBody().write(file);
      }
    }
  }

  public static HttpHandler status(int status) {
    return exchange -> exchange.sendResponseHeaders(status, -1);
  }

  public static HttpHandler redirect(String location) {
    return exchange -> {
      exchange.getResponseHeaders().add("Location", location);
      exchange.sendResponseHeaders(302, -1);
    };
  }

  /** Sends the start of an answer, and then nothing until the server is closed. */
  public static HttpHandler stalling(long declaredBytes) {
    return exchange -> {
      exchange.sendResponseHeaders(200, declaredBytes);
      exchange.getResponseBody().write(0);
      exchange.getResponseBody().flush();
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException closed) {
        Thread.currentThread().interrupt();
      }
    };
  }

  /** A compressed RINEX navigation file. */
  public static byte[] navigationFile(List<Ephemeris> ephemerides) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      NavigationWriter.write(out, ephemerides, LeapSeconds.BUILT_IN, Instant.EPOCH);
    }
    return bytes.toByteArray();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public String url(String path) {
    return "http://127.0.0.1:" + port() + path;
  }

  /** Such as {@code /a.rnx 404}, in the order of arrival. */
  public List<String> log() {
    return requests.stream().map(Request::toString).toList();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
