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
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;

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
    return server;
  }

  public int port() {
    return port;
  }

  /** The server's URL without a final slash, such as {@code http://127.0.0.1:8101}. */
  public String url() {
    return "http://" + settings.authority(port);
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
