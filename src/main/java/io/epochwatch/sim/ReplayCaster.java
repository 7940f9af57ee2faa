package io.epochwatch.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.product.Product;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A minimal NTRIP 1 and 2 caster that serves recorded captures and simulated stations, without
 * authentication. The {@code replay} and {@code demo} commands and many tests use it.
 */
public final class ReplayCaster implements AutoCloseable {
  private static final int REQUEST_SECONDS = 30;

  private final Map<String, Mountpoint> mountpoints = new LinkedHashMap<>();
  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("caster", true), NioIoHandler.newFactory());
  private final int port;

  /**
   * Starts listening; port 0 takes a free one.
   *
   * @throws BadInputException if the address cannot be had
   */
  public ReplayCaster(InetSocketAddress address, List<? extends Mountpoint> offered) {
    offered.forEach(mountpoint -> mountpoints.put(mountpoint.name(), mountpoint));
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel client) {
                    client
                        .pipeline()
                        .addLast(
                            new ReadTimeoutHandler(REQUEST_SECONDS),
                            new HttpRequestDecoder(),
                            new RequestHandler());
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new BadInputException(
          "the caster cannot listen on %s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), bound.cause().getMessage()));
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  /** On a free port of loopback. */
  public static ReplayCaster onLoopback(List<? extends Mountpoint> offered) {
    return new ReplayCaster(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), offered);
  }

  public int port() {
    return port;
  }

  /** The loopback URL of a mountpoint. */
  public String url(String mountpoint) {
    return "ntrip://127.0.0.1:" + port + "/" + mountpoint;
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private String sourcetable(boolean version2) {
    StringBuilder rows = new StringBuilder();
    for (Mountpoint mountpoint : mountpoints.values()) {
      rows.append("STR;" + mountpoint.name() + ";" + mountpoint.description())
          .append(";RTCM 3;;2;;;;0.00;0.00;0;0;Epochwatch;none;N;N;0;\r\n");
    }
    rows.append("ENDSOURCETABLE\r\n");
    return head(version2 ? "HTTP/1.1 200 OK" : "SOURCETABLE 200 OK")
        + (version2 ? "Content-Type: gnss/sourcetable" : "Content-Type: text/plain")
        + "\r\nContent-Length: "
        + rows.toString().getBytes(UTF_8).length
        + "\r\n\r\n"
        + rows;
  }

  private static String head(String status) {
    return status
        + "\r\nServer: NTRIP Epochwatch/"
        + Product.VERSION
        + "\r\nNtrip-Version: Ntrip/2.0\r\nConnection: close\r\n";
  }

  /** Answers the request, and from then on drops whatever the client sends. */
  private final class RequestHandler extends SimpleChannelInboundHandler<Object> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, Object message) {
      if (!(message instanceof HttpRequest request)) {
        return;
      }
      Channel client = context.channel();
      boolean version2 = request.headers().contains("Ntrip-Version", "Ntrip/2.0", true);
      String name = request.uri().replaceFirst("^/", "");
      Mountpoint mountpoint = mountpoints.get(name);
      if (mountpoint == null) {
        String answer =
            version2 && !name.isEmpty()
                ? head("HTTP/1.1 404 Not Found") + "\r\n"
                : sourcetable(version2);
        client
            .writeAndFlush(Unpooled.copiedBuffer(answer, UTF_8))
            .addListener(ChannelFutureListener.CLOSE);
        return;
      }
      String answer =
          version2
              ? head("HTTP/1.1 200 OK") + mountpoint.headers() + "Content-Type: gnss/data\r\n\r\n"
              : "ICY 200 OK\r\n";
      var unused = client.writeAndFlush(Unpooled.copiedBuffer(answer, UTF_8), client.voidPromise());
      client.pipeline().remove(ReadTimeoutHandler.class);
      client.pipeline().remove(HttpRequestDecoder.class);
      mountpoint.serve(client);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close().addListener(unused -> {});
    }
  }
}
