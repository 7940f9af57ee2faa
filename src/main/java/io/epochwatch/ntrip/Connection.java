package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.epochwatch.station.LinkState;
import io.epochwatch.text.Text;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.compression.DecompressionException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection to a caster or a raw port, as the last handler of its Netty pipeline. It sends
 * the NTRIP request, passes the response body to a {@link Listener}, and turns every way of ending
 * into one {@link LinkFailure}. It does not reconnect, which is the job of {@link Link}. Use it
 * only on its own event loop.
 */
final class Connection extends ChannelInboundHandlerAdapter {
  static final int ANSWER_SECONDS = 20;

  /** Receives the connection's events. No method is called after {@link #ended}. */
  interface Listener {
    /** Called just before the request is sent. */
    default void requested() {}

    void accepted();

    /** The buffer is valid only during the call. */
    void body(ByteBuffer bytes);

    /** The caster announced a recording, and all of it has come. */
    default void recordingEnded() {}

    void ended(LinkFailure failure);
  }

  private final NtripRequest request;
  private final Listener listener;
  private @Nullable Channel channel;
  private @Nullable Future<?> pending;
  private boolean accepted;
  private boolean closed;

  /** The proxy's refusal of a tunnel, if the request is forwarded by the proxy instead. */
  private @Nullable LinkFailure noTunnel;

  private long bytesToCome = Long.MAX_VALUE;

  Connection(NtripRequest request, Listener listener) {
    this.request = request;
    this.listener = listener;
  }

  Server server() {
    return request.url().server();
  }

  boolean isClosed() {
    return closed;
  }

  /** Registers the next scheduled step or time-out, so that closing the connection cancels it. */
  void setPending(Future<?> step) {
    pending = step;
  }

  /** Has the request sent through the proxy as plain HTTP, because the proxy refused a tunnel. */
  void forwardBecause(LinkFailure deniedTunnel) {
    noTunnel = deniedTunnel;
  }

  /** Whether a proxy passes the request on as plain HTTP, without a tunnel. */
  boolean isForwarded() {
    return noTunnel != null;
  }

  /** Takes a connected channel, whose pipeline holds at most TLS, and sends the request. */
  void attach(Channel connected) {
    channel = connected;
    if (closed) {
      close();
    } else if (server().scheme() == Server.Scheme.TCP) {
      connected.pipeline().addLast(this);
      accept();
    } else {
      connected.pipeline().addLast(new ResponseHeadDecoder(request), this);
      setPending(connected.eventLoop().schedule(this::noAnswer, ANSWER_SECONDS, TimeUnit.SECONDS));
      listener.requested();
      write(request.toBytes(noTunnel == null ? null : server().proxy()));
    }
  }

  void send(String text) {
    write(text.getBytes(US_ASCII));
  }

  private void write(byte[] bytes) {
    if (channel != null && channel.isWritable()) {
      channel
          .writeAndFlush(Unpooled.wrappedBuffer(bytes))
          .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }
  }

  void setReading(boolean reading) {
    if (channel != null) {
      channel.config().setAutoRead(reading);
    }
  }

  /** Ends the attempt and tells the listener why. */
  void fail(LinkFailure failure) {
    if (!closed) {
      close();
      listener.ended(noTunnel == null || accepted ? failure : failure.after(noTunnel));
    }
  }

  /** Closes the connection without calling the listener. */
  void close() {
    closed = true;
    cancel(pending);
    if (channel != null) {
      channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }
  }

  static void cancel(@Nullable Future<?> timer) {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void noAnswer() {
    String detail = server().authority() + " gave no answer in " + ANSWER_SECONDS + " s";
    fail(new LinkFailure(LinkState.UNREACHABLE, detail, true));
  }

  private void accept() {
    accepted = true;
    cancel(pending);
    listener.accepted();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == ResponseHeadDecoder.Answer.ACCEPTED && !closed) {
      accept();
    } else if (event instanceof ResponseHeadDecoder.Recording recording) {
      bytesToCome = recording.bytes();
    } else if (event instanceof SslHandshakeCompletionEvent handshake && !handshake.isSuccess()) {
      fail(tlsFailure(handshake.cause()));
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      if (!closed) {
        bytesToCome -= bytes.readableBytes();
        listener.body(bytes.nioBuffer());
        if (bytesToCome == 0 && !closed) {
          listener.recordingEnded();
        }
      }
    } finally {
      bytes.release();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(closedByServer());
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    fail(explain(thrown));
  }

  private LinkFailure explain(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof LinkFailure failure) {
        return failure;
      } else if (cause instanceof DecompressionException) {
        return LinkFailure.badResponse("the gzip data is broken");
      } else if (cause instanceof SSLException) {
        return tlsFailure(cause);
      } else if (cause instanceof IOException) {
        return closedByServer();
      }
    }
    return LinkFailure.badResponse("internal error: " + Text.excerpt(thrown.toString()));
  }

  private LinkFailure closedByServer() {
    String detail = accepted ? " closed the connection" : " closed the connection with no answer";
    return new LinkFailure(LinkState.CLOSED, server().authority() + detail, !accepted);
  }

  private LinkFailure tlsFailure(Throwable cause) {
    String message = cause.getMessage() == null ? "the connection was closed" : cause.getMessage();
    if (cause instanceof NotSslRecordException) {
      message = "the port does not speak TLS; try ntrip://";
    } else if (message.contains("unable to find valid certification path")) {
      message = "the certificate is from no trusted authority; name yours as the CA file";
    }
    return new LinkFailure(
        LinkState.TLS_FAILED, "TLS with " + server().authority() + ": " + Text.excerpt(message));
  }
}
