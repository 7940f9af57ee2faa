package io.epochwatch.serve.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.serve.http.Route.Kind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the HTTP server's token, limits and treatment of slow clients over real sockets. */
class HttpServerTest {
  private static final String TOKEN = "s3cret-token";
  private static final int LARGE_BYTES = 16 << 20;
  private static final int TEST_PATIENCE_MILLIS = 60_000;

  private final CountDownLatch release = new CountDownLatch(1);
  private final List<Socket> sockets = new ArrayList<>();
  private HttpServer server;

  @BeforeEach
  void start() {
    server = start(Duration.ofMinutes(5));
  }

  @AfterEach
  void stop() throws IOException {
    release.countDown();
    for (Socket socket : sockets) {
      socket.close();
    }
    server.close();
  }

  private HttpServer start(Duration clientTimeout) {
    return HttpServer.start(
        new HttpSettings("127.0.0.1", 0, TOKEN, clientTimeout),
        List.of(
            new Route("probe", Kind.PROBE, request -> Response.text(200, "alive")),
            new Route("echo", Kind.OPEN, request -> Response.text(200, request.path().toString())),
            new Route("guarded", Kind.GUARDED, request -> Response.text(200, "figures")),
            new Route("large", Kind.OPEN, request -> body(out -> out.write(new byte[LARGE_BYTES]))),
            new Route("held", Kind.OPEN, request -> body(out -> awaitRelease())),
            new Route(
                "broken",
                Kind.OPEN,
                request ->
                    body(
                        out -> {
                          throw new IOException("inner detail");
                        }))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X-None: 1",
        "Authorization: Bearer wrong",
        "Authorization: Bearer",
        "Authorization: Bearer " + TOKEN + "x",
        "Authorization: Basic " + TOKEN
      })
  void aGuardedRouteRefusesAllButItsToken(String header) throws IOException {
    assertThat(get("/guarded", header))
        .startsWith("HTTP/1.1 401")
        .contains("www-authenticate: Bearer")
        .doesNotContain("figures", TOKEN);
  }

  @Test
  void theTokenOpensAGuardedRouteAndProbesNeedNone() throws IOException {
    assertThat(get("/guarded", "Authorization: bearer " + TOKEN)).endsWith("figures\n");
    assertThat(get("/probe")).endsWith("alive\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"//guarded", "/%67uarded", "/guarded/", "/guarded?token=" + TOKEN})
  void anotherSpellingOfThePathStillNeedsTheToken(String path) throws IOException {
    assertThat(get(path)).startsWith("HTTP/1.1 401");
  }

  @Test
  void aHeadPastItsLimitIsRefusedBeforeItEnds() throws IOException {
    assertThat(exchange("GET /" + "a".repeat(5000)))
        .startsWith("HTTP/1.1 414")
        .contains("4096 bytes");
    assertThat(exchange("GET /probe HTTP/1.1\r\nX: " + "a".repeat(17_000)))
        .startsWith("HTTP/1.1 431")
        .contains("16384 bytes");
  }

  @Test
  void aHeadWithinItsLimitsIsAnswered() throws IOException {
    assertThat(get("/probe?" + "a".repeat(4000), "X: " + "a".repeat(16_000)))
        .startsWith("HTTP/1.1 200");
  }

  @Test
  void whatIsNotAPlainReadIsRefusedWithItsReason() throws IOException {
    assertThat(exchange("hello\r\n\r\n")).contains(" 400 ", "not an HTTP request");
    assertThat(get("/echo/%zz")).startsWith("HTTP/1.1 400").contains("percent escape");
    assertThat(get("/nowhere")).startsWith("HTTP/1.1 404");
    assertThat(get("/probe", "Content-Length: 1000000000")).startsWith("HTTP/1.1 413");
    assertThat(exchange("POST /probe HTTP/1.1\r\nContent-Length: 5\r\n\r\n"))
        .startsWith("HTTP/1.1 405")
        .contains("allow: GET, HEAD");
  }

  @Test
  void aSegmentMayHoldASlashOrAPlus() throws IOException {
    assertThat(get("/echo/a%2Fb/c+d%20e")).endsWith("[echo, a/b, c+d e]\n");
  }

  @Test
  void headGivesTheLengthWithoutTheBody() throws IOException {
    assertThat(exchange("HEAD /probe HTTP/1.1\r\nConnection: close\r\n\r\n"))
        .contains("content-length: 6")
        .endsWith("\r\n\r\n");
  }

  @Test
  void requestsOnOneConnectionAreAnsweredInOrder() throws IOException {
    assertThat(
            exchange("GET /echo/1 HTTP/1.1\r\n\r\nGET /probe HTTP/1.1\r\n\r\n" + head("/echo/3")))
        .containsSubsequence("[echo, 1]", "alive", "[echo, 3]");
  }

  @Test
  void anAnswerIsCompressedOnlyForAClientThatTakesIt() throws IOException {
    String answer = get("/large", "Accept-Encoding: br, gzip");
    byte[] body =
        answer.substring(answer.indexOf("\r\n\r\n") + 4).getBytes(StandardCharsets.ISO_8859_1);

    assertThat(answer).contains("content-encoding: gzip");
    assertThat(new GZIPInputStream(new ByteArrayInputStream(body)).readAllBytes().length)
        .isEqualTo(LARGE_BYTES);
    assertThat(get("/echo", "Accept-Encoding: gzip;q=0")).endsWith("[echo]\n");
  }

  @Test
  void aFailingRouteGives500AndKeepsItsDetailsToTheLog() throws IOException {
    assertThat(get("/broken")).startsWith("HTTP/1.1 500").doesNotContain("inner detail");
    assertThat(get("/probe")).startsWith("HTTP/1.1 200");
  }

  @Test
  void aBusyRouteHoldsUpNoOther() throws IOException {
    Socket held = send(head("/held"));

    assertThat(get("/probe")).endsWith("alive\n");
    assertThat(get("/echo")).endsWith("[echo]\n");
    assertThat(held.getInputStream().available()).isZero();
    release.countDown();
    assertThat(rest(held)).startsWith("HTTP/1.1 200");
  }

  @Test
  void clientsThatDoNotReadHoldUpNobodyAndTheOldestLosesItsAnswer() throws IOException {
    for (int i = 0; i < 8; i++) {
      assertThat(send(head("/large")).getInputStream().read()).isEqualTo('H');
    }

    assertThat(get("/large").length()).isGreaterThan(LARGE_BYTES);
    assertThat(rest(sockets.get(0)).length()).isLessThan(LARGE_BYTES);
    assertThat(rest(sockets.get(7)).length()).isGreaterThan(LARGE_BYTES);
  }

  @Test
  void idleConnectionsPastTheLimitMakeWayForANewOne() throws IOException {
    for (int i = 0; i < ConnectionLimiter.MAX_CONNECTIONS; i++) {
      send("");
    }

    assertThat(get("/probe")).endsWith("alive\n");
    assertThat(rest(sockets.get(0))).isEmpty();
  }

  @Test
  void aTrickleOfBytesDoesNotKeepAConnectionOpen() throws IOException {
    server.close();
    server = start(Duration.ofMillis(500));
    OutputStream out = connect().getOutputStream();
    byte[] head = ("GET /" + "a".repeat(4000)).getBytes(UTF_8);

    assertThatThrownBy(
            () -> {
              for (byte next : head) {
                out.write(next);
                Thread.sleep(20);
              }
            })
        .isInstanceOf(SocketException.class);
  }

  @Test
  void aBusyPortIsNamedAndItsOwnerIsUnharmed() throws IOException {
    assertThatThrownBy(
            () -> HttpServer.start(HttpSettings.of("" + server.port(), TOKEN), List.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessage(
            "cannot serve HTTP on 127.0.0.1:%d: the port is in use; choose another with --http",
            server.port());
    assertThat(get("/probe")).endsWith("alive\n");
  }

  private static Response body(Response.Body body) {
    return new Response(200, "text/plain", body);
  }

  private void awaitRelease() throws IOException {
    try {
      release.await();
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  private static String head(String path, String... headers) {
    return Stream.concat(Arrays.stream(headers), Stream.of("Connection: close"))
        .collect(Collectors.joining("\r\n", "GET " + path + " HTTP/1.1\r\n", "\r\n\r\n"));
  }

  private String get(String path, String... headers) throws IOException {
    return exchange(head(path, headers));
  }

  private String exchange(String request) throws IOException {
    return rest(send(request));
  }

  private Socket send(String request) throws IOException {
    Socket socket = connect();
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private Socket connect() throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setReceiveBufferSize(64 * 1024);
    socket.setSoTimeout(TEST_PATIENCE_MILLIS);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port()));
    return socket;
  }

  /** All that comes until the server closes the connection. */
  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
  }
}
