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

/** One attempt at a server, from the request to its end. Confined to its event loop. */
final class Connection extends ChannelInboundHandlerAdapter {
  static final int ANSWER_SECONDS = 20;

  /** Hears nothing more after {@link #ended}. */
  interface Listener {
    /** The request is on its way. */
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
  private boolean over;

  /** Why the request goes to a proxy, and not through a tunnel; null otherwise. */
  private @Nullable LinkFailure noTunnel;

  private long bytesToCome = Long.MAX_VALUE;

  Connection(NtripRequest request, Listener listener) {
    this.request = request;
    this.listener = listener;
  }

  Server server() {
    return request.url().server();
  }

  boolean isOver() {
    return over;
  }

  /** Notes the step or time-out that is due next, which the attempt's end cancels. */
  void awaits(Future<?> step) {
    pending = step;
  }

  /** The channel that is attached next leads to a proxy that is to pass the request on. */
  void forwardBecause(LinkFailure deniedTunnel) {
    noTunnel = deniedTunnel;
  }

  /** Takes a connected channel, whose pipeline holds at most TLS, and sends the request. */
  void attach(Channel connected) {
    channel = connected;
    if (over) {
      close();
    } else if (server().scheme() == Server.Scheme.TCP) {
      connected.pipeline().addLast(this);
      accept();
    } else {
      connected.pipeline().addLast(new ResponseHeadDecoder(request), this);
      awaits(connected.eventLoop().schedule(this::noAnswer, ANSWER_SECONDS, TimeUnit.SECONDS));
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
    if (!over) {
      close();
      listener.ended(noTunnel == null || accepted ? failure : failure.after(noTunnel));
    }
  }

  /** Ends the attempt without a word to the listener. */
  void close() {
    over = true;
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
    if (event == ResponseHeadDecoder.Answer.ACCEPTED && !over) {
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
      if (!over) {
        bytesToCome -= bytes.readableBytes();
        listener.body(bytes.nioBuffer());
        if (bytesToCome == 0 && !over) {
          listener.recordingEnded();
        }
      }
    } finally {
      bytes.release();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(closed());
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
        return closed();
      }
    }
    return LinkFailure.badResponse("internal error: " + Text.excerpt(thrown.toString()));
  }

  private LinkFailure closed() {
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
