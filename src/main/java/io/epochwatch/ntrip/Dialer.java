package io.epochwatch.ntrip;

import io.epochwatch.station.LinkState;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * Opens the sockets for all of an {@link NtripClient}'s connections, including any proxy tunnel and
 * TLS. It limits the rate of new connections to each server, so that starting thousands of streams
 * does not flood a caster. DNS look-ups and the reading of CA files block, so they run on threads
 * of their own and not on Netty's event loops.
 */
final class Dialer implements AutoCloseable {
  /** 3,000 connections to one caster start within 12 s. */
  static final int CONNECTIONS_PER_SECOND = 250;

  private static final int CONNECT_MILLIS = 10_000;

  private record Route(List<InetAddress> addresses, @Nullable SslContext tls) {}

  private final ExecutorService blocking =
      Executors.newCachedThreadPool(new DefaultThreadFactory("ntrip-lookup", true));
  private final Map<Server, CompletableFuture<Route>> lookups = new ConcurrentHashMap<>();
  private final Map<String, SslContext> tlsContexts = new ConcurrentHashMap<>();
  private final Map<String, Long> lastTurnNanos = new ConcurrentHashMap<>();

  /**
   * Starts to connect. Later, on the given event loop, it calls either {@link Connection#attach} or
   * {@link Connection#fail}.
   */
  void dial(Connection connection, EventLoop loop) {
    long now = System.nanoTime();
    long spacing = TimeUnit.SECONDS.toNanos(1) / CONNECTIONS_PER_SECOND;
    long turn =
        lastTurnNanos.merge(
            connection.server().authority(), now, (last, unused) -> Math.max(now, last + spacing));
    connection.setPending(
        loop.schedule(() -> resolve(connection, loop), turn - now, TimeUnit.NANOSECONDS));
  }

  private void resolve(Connection connection, EventLoop loop) {
    // Connections to one server share a pending look-up, so a dead resolver holds one thread.
    CompletableFuture<Route> lookup =
        lookups.compute(
            connection.server(),
            (server, last) ->
                last != null && !last.isDone()
                    ? last
                    : CompletableFuture.supplyAsync(() -> route(server), blocking));
    connection.setPending(
        lookup.whenCompleteAsync(
            (route, thrown) -> {
              if (thrown == null) {
                connect(
                    connection,
                    loop,
                    route,
                    0,
                    channel -> afterConnect(connection, channel, route));
              } else if (thrown.getCause() instanceof LinkFailure failure) {
                connection.fail(failure);
              } else {
                connection.fail(unreachable(connection, thrown));
              }
            },
            loop));
  }

  private Route route(Server server) {
    // Behind a proxy, outside names are often known only to the proxy.
    HttpProxy proxy = server.proxy();
    SslContext tls = server.scheme() == Server.Scheme.NTRIPS ? tls(server.caFile()) : null;
    try {
      return new Route(
          List.of(InetAddress.getAllByName(proxy == null ? server.host() : proxy.host())), tls);
    } catch (UnknownHostException e) {
      throw new LinkFailure(
          LinkState.UNREACHABLE,
          proxy == null ? "unknown host " + server.host() : "unknown host of " + proxy);
    }
  }

  private SslContext tls(@Nullable Path caFile) {
    try {
      String key = caFile == null ? "" : caFile + " " + Files.getLastModifiedTime(caFile);
      SslContext context = tlsContexts.get(key);
      if (context == null) {
        SslContextBuilder builder =
            SslContextBuilder.forClient().endpointIdentificationAlgorithm("HTTPS");
        context = (caFile == null ? builder : builder.trustManager(caFile.toFile())).build();
        tlsContexts.put(key, context);
      }
      return context;
    } catch (IOException | IllegalArgumentException e) {
      throw new LinkFailure(LinkState.TLS_FAILED, "cannot read PEM certificates from " + caFile);
    }
  }

  /** Tries the host's addresses in turn, since a name often has an IPv6 one that is not routed. */
  private static void connect(
      Connection connection, EventLoop loop, Route route, int index, Consumer<Channel> then) {
    if (connection.isClosed()) {
      return;
    }
    HttpProxy proxy = connection.server().proxy();
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(new ChannelInboundHandlerAdapter())
            .connect(
                route.addresses().get(index),
                proxy == null ? connection.server().port() : proxy.port());
    connecting.addListener(
        done -> {
          if (done.isSuccess()) {
            then.accept(connecting.channel());
          } else if (index + 1 < route.addresses().size()) {
            connect(connection, loop, route, index + 1, then);
          } else {
            connection.fail(unreachable(connection, done.cause()));
          }
        });
  }

  /**
   * Continues once the socket to the server or its proxy is open. A proxy is asked for a tunnel
   * first, since that carries every kind of stream. Many proxies allow tunnels only to port 443,
   * and a plain NTRIP request is then sent to the proxy as an ordinary HTTP request.
   */
  private static void afterConnect(Connection connection, Channel channel, Route route) {
    Server server = connection.server();
    if (server.proxy() == null) {
      attach(connection, channel, route);
      return;
    }
    ProxyTunnel.open(
        channel,
        server.proxy(),
        server,
        new ProxyTunnel.Listener() {
          @Override
          public void opened() {
            attach(connection, channel, route);
          }

          @Override
          public void denied(LinkFailure failure) {
            if (server.scheme() == Server.Scheme.NTRIP) {
              connection.forwardBecause(failure);
              connect(connection, channel.eventLoop(), route, 0, connection::attach);
            } else {
              connection.fail(failure);
            }
          }

          @Override
          public void failed(LinkFailure failure) {
            connection.fail(failure);
          }
        });
  }

  private static void attach(Connection connection, Channel channel, Route route) {
    if (route.tls() != null) {
      channel.pipeline().addLast(tlsHandler(route.tls(), channel, connection.server()));
    }
    connection.attach(channel);
  }

  private static SslHandler tlsHandler(SslContext tls, Channel channel, Server server) {
    String host = server.host();
    SslHandler handler = tls.newHandler(channel.alloc(), host, server.port());
    // By itself the JDK sends SNI only for a name with a dot.
    if (host.matches("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?")) {
      SSLParameters parameters = handler.engine().getSSLParameters();
      parameters.setServerNames(List.of(new SNIHostName(host)));
      handler.engine().setSSLParameters(parameters);
    }
    return handler;
  }

  private static LinkFailure unreachable(Connection connection, Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String cause = root instanceof ConnectTimeoutException ? "timed out" : root.getMessage();
    Server server = connection.server();
    return new LinkFailure(
        LinkState.UNREACHABLE,
        "cannot connect to "
            + (server.proxy() == null ? server.authority() : server.proxy())
            + ": "
            + cause);
  }

  @Override
  public void close() {
    blocking.shutdownNow();
  }
}
