package io.epochwatch.serve.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Picks the {@link Route} for each HTTP request, checks the bearer token, and refuses malformed
 * requests. Each route has its own worker thread, so a slow metrics scrape never delays the status
 * page.
 */
final class Router implements AutoCloseable {
  static final int MAX_LINE_BYTES = 4096;
  static final int MAX_HEADER_BYTES = 16_384;

  private static final String BEARER = "Bearer ";

  /** The work that answers a request, and the executor on which it runs. */
  record Job(Executor executor, boolean compressible, Supplier<Response> work) {}

  private final Map<String, Route> routes = new HashMap<>();
  private final Map<String, ExecutorService> workers = new HashMap<>();
  private final @Nullable String token;

  Router(List<Route> routes, @Nullable String token) {
    this.token = token;
    for (Route route : routes) {
      this.routes.put(route.segment(), route);
      if (route.kind() != Route.Kind.PROBE) {
        // The queue is bounded by the connections, each of which has one request at a time.
        DefaultThreadFactory threads = new DefaultThreadFactory("http-" + route.segment(), true);
        workers.put(route.segment(), Executors.newSingleThreadExecutor(threads));
      }
    }
  }

  /**
   * Whether the connection must close after this request, because it is malformed or has a body
   * that is not read.
   */
  static boolean isUnusable(HttpRequest head) {
    return head.decoderResult().isFailure()
        || HttpUtil.getContentLength(head, 0L) > 0
        || head.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
  }

  Job route(HttpRequest head) {
    Throwable fault = head.decoderResult().cause();
    if (fault instanceof TooLongHttpLineException) {
      return refusal(414, "The request line is longer than " + MAX_LINE_BYTES + " bytes.");
    } else if (fault instanceof TooLongHttpHeaderException) {
      return refusal(431, "The headers are longer than " + MAX_HEADER_BYTES + " bytes.");
    } else if (fault != null) {
      return refusal(400, "This is not an HTTP request.");
    } else if (!head.method().equals(HttpMethod.GET) && !head.method().equals(HttpMethod.HEAD)) {
      return refusal(405, "This server is read-only: use GET or HEAD.");
    } else if (isUnusable(head)) {
      return refusal(413, "A request must have no body.");
    }
    try {
      return route(head, Request.parse(head.uri()));
    } catch (IllegalArgumentException e) {
      return refusal(400, "The address has a broken percent escape.");
    }
  }

  private Job route(HttpRequest head, Request request) {
    Route route = routes.get(String.join("/", request.path()));
    if (route == null && !request.path().isEmpty()) {
      route = routes.get(request.path().get(0));
    }
    if (route == null) {
      return refusal(404, "Not found.");
    }
    if (route.kind() == Route.Kind.GUARDED && !isAuthorized(head)) {
      return refusal(401, "Send the token as \"Authorization: Bearer TOKEN\".");
    }
    Executor worker = workers.get(route.segment());
    Function<Request, Response> handler = route.handler();
    return new Job(
        worker == null ? Runnable::run : worker, worker != null, () -> handler.apply(request));
  }

  private boolean isAuthorized(HttpRequest head) {
    String given = head.headers().get(HttpHeaderNames.AUTHORIZATION, "");
    return token == null
        || (given.regionMatches(true, 0, BEARER, 0, BEARER.length())
            && MessageDigest.isEqual(
                given.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8)));
  }

  private static Job refusal(int status, String reason) {
    return new Job(Runnable::run, false, () -> Response.text(status, reason));
  }

  @Override
  public void close() {
    workers.values().forEach(ExecutorService::shutdownNow);
  }
}
