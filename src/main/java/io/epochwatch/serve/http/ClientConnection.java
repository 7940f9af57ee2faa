package io.epochwatch.serve.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Netty handler of one HTTP connection. It answers the client's requests one at a time and in
 * order, and closes the connection if the client takes too long to send a request or to read a
 * response.
 */
final class ClientConnection extends SimpleChannelInboundHandler<HttpObject> {
  private static final Logger LOG = LoggerFactory.getLogger(ClientConnection.class);
  private static final int MAX_PIPELINED = 16;
  private static final Pattern GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final Channel channel;
  private final Router router;
  private final ConnectionLimiter clients;
  private final Duration clientTimeout;

  /** The pipelined requests. The one at the head of the queue is being answered. */
  private final Queue<HttpRequest> requests = new ArrayDeque<>();

  private @Nullable Future<?> deadline;

  ClientConnection(
      Channel channel, Router router, ConnectionLimiter clients, Duration clientTimeout) {
    this.channel = channel;
    this.router = router;
    this.clients = clients;
    this.clientTimeout = clientTimeout;
  }

  static void close(Channel channel) {
    var unused = channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    awaitClient(0);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    cancelDeadline();
    clients.remove(channel);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("HTTP connection failed", cause);
    close(channel);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (message instanceof HttpRequest head) {
      requests.add(head);
      if (requests.size() == 1) {
        answer(head);
      } else if (requests.size() > MAX_PIPELINED) {
        close(channel);
      }
    }
  }

  private void answer(HttpRequest head) {
    cancelDeadline();
    Router.Job job = router.route(head);
    String encodings = head.headers().get(HttpHeaderNames.ACCEPT_ENCODING, "");
    boolean gzip = job.compressible() && GZIP.matcher(encodings).find();
    job.executor().execute(() -> work(head, job, gzip));
  }

  private void work(HttpRequest head, Router.Job job, boolean gzip) {
    if (!channel.isActive()) {
      return;
    }
    BufferedResponse payload;
    try {
      payload = BufferedResponse.of(job.work().get(), gzip);
    } catch (IOException | RuntimeException e) {
      LOG.error("An HTTP request could not be answered", e);
      payload = BufferedResponse.failure();
    }
    BufferedResponse ready = payload;
    if (channel.isActive()) {
      channel.eventLoop().execute(() -> send(head, ready));
    }
  }

  private void send(HttpRequest head, BufferedResponse payload) {
    boolean keepAlive = HttpUtil.isKeepAlive(head) && !Router.isUnusable(head);
    awaitClient(payload.content().readableBytes());
    HttpResponse response = responseHead(payload);
    HttpUtil.setKeepAlive(response.headers(), head.protocolVersion(), keepAlive);
    var unused = channel.write(response);
    unused =
        channel
            .writeAndFlush(payload.chunks())
            .addListener(write -> sent(write.isSuccess() && keepAlive));
  }

  private void sent(boolean goOn) {
    if (!goOn) {
      close(channel);
      return;
    }
    awaitClient(0);
    requests.remove();
    HttpRequest next = requests.peek();
    if (next != null) {
      answer(next);
    }
  }

  private static HttpResponse responseHead(BufferedResponse payload) {
    HttpResponse response =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(payload.status()));
    HttpHeaders headers = response.headers();
    headers
        .set(HttpHeaderNames.CONTENT_TYPE, payload.contentType())
        .setInt(HttpHeaderNames.CONTENT_LENGTH, payload.content().readableBytes())
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.VARY, "accept-encoding")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
        .set("x-content-type-options", "nosniff")
        .set("referrer-policy", "no-referrer")
        .set("cross-origin-resource-policy", "same-origin");
    if (payload.gzipped()) {
      headers.set(HttpHeaderNames.CONTENT_ENCODING, "gzip");
    }
    if (payload.status() == 401) {
      headers.set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer realm=\"epochwatch\"");
    } else if (payload.status() == 405) {
      headers.set(HttpHeaderNames.ALLOW, "GET, HEAD");
    }
    return response;
  }

  /**
   * Starts the client's deadline. It covers a whole request or response, so a trickle of bytes does
   * not extend it.
   */
  private void awaitClient(int unsentBytes) {
    cancelDeadline();
    clients.active(channel, unsentBytes);
    if (channel.isActive()) {
      deadline =
          channel
              .eventLoop()
              .schedule(() -> close(channel), clientTimeout.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
