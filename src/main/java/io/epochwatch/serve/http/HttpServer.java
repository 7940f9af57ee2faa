package io.epochwatch.serve.http;

import io.epochwatch.failure.BadInputException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A small read-only HTTP/1.1 server on Netty. It listens on one port, and answers GET and HEAD
 * requests by the {@link Route}s that it is given.
 */
public final class HttpServer implements AutoCloseable {
  private final HttpSettings settings;
  private final Router router;
  private final ConnectionLimiter clients = new ConnectionLimiter();
  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("http", true), NioIoHandler.newFactory());
  private int port;
  private InetAddress boundAddress = InetAddress.getLoopbackAddress();

  private HttpServer(HttpSettings settings, List<Route> routes) {
    this.settings = settings;
    this.router = new Router(routes, settings.token());
  }

  /** Starts a server, or throws {@link BadInputException} if the address cannot be bound. */
  public static HttpServer start(HttpSettings settings, List<Route> routes) {
    InetSocketAddress address = new InetSocketAddress(settings.host(), settings.port());
    if (address.isUnresolved()) {
      throw cannotListen(settings, "no such host");
    }
    HttpServer server = new HttpServer(settings, routes);
    ChannelFuture bound = server.bootstrap().bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      server.close();
      String cause = String.valueOf(bound.cause().getMessage());
      throw cannotListen(settings, cause.contains("in use") ? "the port is in use" : cause);
    }
    server.port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    server.boundAddress = address.getAddress();
    return server;
  }

  public int port() {
    return port;
  }

  /** A URL that a browser on this machine can open, such as {@code http://127.0.0.1:8101}. */
  public String url() {
    return "http://"
        + (boundAddress.isAnyLocalAddress() ? "127.0.0.1:" + port : settings.authority(port));
  }

  /**
   * If the server listens on all interfaces, a URL that other machines can open; otherwise null.
   */
  public @Nullable String urlForOtherMachines() {
    if (!boundAddress.isAnyLocalAddress()) {
      return null;
    }
    try {
      // The JDK lists the interfaces in no useful order. The lowest index is the machine's own
      // card, not a container's bridge.
      for (NetworkInterface each :
          NetworkInterface.networkInterfaces()
              .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
              .toList()) {
        for (InetAddress address : each.inetAddresses().toList()) {
          if (each.isUp() && address instanceof Inet4Address && !address.isLoopbackAddress()) {
            return "http://" + address.getHostAddress() + ":" + port;
          }
        }
      }
      return null;
    } catch (SocketException e) {
      return null;
    }
  }

  private ServerBootstrap bootstrap() {
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(Router.MAX_LINE_BYTES)
            .setMaxHeaderSize(Router.MAX_HEADER_BYTES);
    return new ServerBootstrap()
        .group(loop)
        .channel(NioServerSocketChannel.class)
        .childHandler(
            new ChannelInitializer<Channel>() {
              @Override
              protected void initChannel(Channel channel) {
                channel
                    .pipeline()
                    .addLast(new HttpServerCodec(limits), new ChunkedWriteHandler())
                    .addLast(
                        new ClientConnection(channel, router, clients, settings.clientTimeout()));
              }
            });
  }

  private static BadInputException cannotListen(HttpSettings settings, String cause) {
    return new BadInputException(
        "cannot serve HTTP on " + settings + ": " + cause + "; choose another with --http");
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    router.close();
  }
}
