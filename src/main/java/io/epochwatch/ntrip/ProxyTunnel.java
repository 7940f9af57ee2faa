package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.epochwatch.station.LinkState;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Netty handler that asks an HTTP proxy for a tunnel to a caster with {@code CONNECT} (RFC 9110,
 * 9.3.6). Once the proxy agrees, the handler removes itself, and the channel can be used like a
 * direct connection.
 */
final class ProxyTunnel extends ByteToMessageDecoder {

  /** Receives the outcome. Exactly one of its methods is called. */
  interface Listener {
    /** The channel now leads to the server. */
    void opened();

    /** The proxy works, but its rules allow no tunnel there. It may still pass on a request. */
    void denied(LinkFailure failure);

    void failed(LinkFailure failure);
  }

  private static final Pattern STATUS =
      Pattern.compile("HTTP/\\d(?:\\.\\d)? +(\\d{3})(\\D.*)?", Pattern.DOTALL);

  private final HttpProxy proxy;
  private final Server server;
  private final Listener listener;
  private final AuthenticationChallenges challenges = new AuthenticationChallenges();
  private @Nullable Future<?> timeout;
  private int headBytes;
  private int code;
  private boolean finished;

  private ProxyTunnel(HttpProxy proxy, Server server, Listener listener) {
    this.proxy = proxy;
    this.server = server;
    this.listener = listener;
  }

  /** Takes a channel that is connected to the proxy. */
  static void open(Channel channel, HttpProxy proxy, Server server, Listener listener) {
    ProxyTunnel tunnel = new ProxyTunnel(proxy, server, listener);
    channel.pipeline().addLast(tunnel);
    String silent =
        proxy
            + " gave no answer in "
            + Connection.ANSWER_SECONDS
            + " s when asked for "
            + server.authority();
    tunnel.timeout =
        channel
            .eventLoop()
            .schedule(
                () -> tunnel.fail(channel, unreachable(silent)),
                Connection.ANSWER_SECONDS,
                TimeUnit.SECONDS);
    String request =
        "CONNECT "
            + server.authority()
            + " HTTP/1.1\r\nHost: "
            + server.authority()
            + "\r\n"
            + NtripRequest.USER_AGENT
            + proxy.authorization()
            + "\r\n";
    channel
        .writeAndFlush(Unpooled.copiedBuffer(request, US_ASCII))
        .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (finished) {
      in.skipBytes(in.readableBytes());
      return;
    }
    int length = in.bytesBefore((byte) '\n') + 1;
    if (headBytes + (length > 0 ? length : in.readableBytes())
        > ResponseHeadDecoder.MAX_HEAD_BYTES) {
      fail(
          context.channel(),
          unreachable(
              "the head of the answer of "
                  + proxy
                  + " is over "
                  + ResponseHeadDecoder.MAX_HEAD_BYTES
                  + " bytes"));
    } else if (length > 0) {
      headBytes += length;
      line(context, in.readCharSequence(length, ISO_8859_1).toString().strip());
    }
  }

  private void line(ChannelHandlerContext context, String line) {
    Matcher status = STATUS.matcher(line);
    if (code == 0 && status.matches()) {
      code = Integer.parseInt(status.group(1));
    } else if (code == 0) {
      fail(context.channel(), unreachable(proxy + " does not answer in HTTP"));
    } else if (!line.isEmpty()) {
      challenges.header(line);
    } else if (code / 100 == 2) {
      end();
      listener.opened();
      context.pipeline().remove(this);
    } else {
      refuse(context.channel());
    }
  }

  /**
   * Reports the proxy's refusal. Only the status code is quoted, as its text may hold the login.
   */
  private void refuse(Channel channel) {
    switch (code) {
      case 401, 407 -> fail(channel, proxy.refusedLogin(code, challenges));
      case 400, 403, 405, 501 -> {
        if (end()) {
          channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
          listener.denied(
              unreachable(
                  proxy + " allows no tunnel to " + server.authority() + " (" + code + ")"));
        }
      }
      case 500, 502, 503, 504 ->
          fail(
              channel,
              unreachable(proxy + " cannot connect to " + server.authority() + " (" + code + ")"));
      default -> fail(channel, unreachable(proxy + " answered with status " + code));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) throws Exception {
    super.channelInactive(context);
    broken(context);
  }

  private void broken(ChannelHandlerContext context) {
    if (code >= 300) {
      refuse(context.channel());
    }
    fail(context.channel(), unreachable(proxy + " closed the connection with no answer"));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    broken(context);
  }

  private void fail(Channel channel, LinkFailure failure) {
    if (end()) {
      channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
      listener.failed(failure);
    }
  }

  /** Marks the handshake as finished, and returns false if it already was. */
  private boolean end() {
    boolean first = !finished;
    finished = true;
    Connection.cancel(timeout);
    return first;
  }

  private static LinkFailure unreachable(String detail) {
    return new LinkFailure(LinkState.UNREACHABLE, detail);
  }
}
