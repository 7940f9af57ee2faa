package io.epochwatch.download;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.product.Product;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's HTTP client, set up with a configured proxy and certificates. It follows no redirects.
 * It also puts the client's exceptions into words that do not contain the address, which may be a
 * secret.
 */
public final class HttpRoute {
  private static final Pattern TUNNEL_STATUS = Pattern.compile("Tunnel failed, got: (\\d{3})");
  private static final Pattern THIS_MACHINE =
      Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");

  static {
    // By default the JDK leaves a proxy's Basic login out of the CONNECT request.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    // Lets a request go to an IP address under the name of a host that the client would refuse.
    System.getProperties().putIfAbsent("jdk.httpclient.allowRestrictedHeaders", "host");
  }

  private final @Nullable HttpProxy proxy;
  private final HttpClient client;

  /**
   * Creates the client without connecting.
   *
   * @throws BadInputException if the certificates cannot be read
   */
  public HttpRoute(@Nullable HttpProxy proxy, @Nullable Path caFile) {
    this.proxy = proxy;
    HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
    builder.proxy(
        proxy == null
            ? HttpClient.Builder.NO_PROXY
            : ProxySelector.of(InetSocketAddress.createUnresolved(proxy.host(), proxy.port())));
    if (caFile != null) {
      builder.sslContext(trusting(caFile));
    }
    client = builder.build();
  }

  /** Whether a host is this machine. To a proxy, such a name would mean the proxy's own machine. */
  public static boolean isLoopback(String host) {
    return THIS_MACHINE.matcher(host).matches();
  }

  public HttpClient client() {
    return client;
  }

  /** Starts a request, with the logins for the server and the proxy in its headers. */
  public HttpRequest.Builder request(URI address, @Nullable Credentials login) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address).header("User-Agent", "Epochwatch/" + Product.VERSION);
    if (login != null) {
      request.header("Authorization", login.basic());
    }
    Credentials proxyLogin = proxy == null ? null : proxy.credentials();
    return proxyLogin == null ? request : request.header("Proxy-Authorization", proxyLogin.basic());
  }

  /**
   * Says why a request failed.
   *
   * @param peer what to call the other end, such as "the server"
   */
  public String describe(Exception failure, String peer, Duration timeout) {
    String firstHop = proxy == null ? peer : proxy.toString();
    String cause = "the connection broke, or the answer was not HTTP";
    for (Throwable each = failure; each != null; each = each.getCause()) {
      Matcher tunnel = TUNNEL_STATUS.matcher(String.valueOf(each.getMessage()));
      if (each instanceof HttpTimeoutException) {
        return "no answer came in " + timeout.toSeconds() + " s";
      } else if (each instanceof UnresolvedAddressException
          || each instanceof UnknownHostException) {
        return "the host name of " + firstHop + " is unknown";
      } else if (each instanceof CertificateException) {
        return peer + "'s certificate is not trusted, or is for another name; see ca-file";
      } else if (tunnel.find()) {
        return firstHop
            + (tunnel.group(1).equals("403")
                ? " forbids this address (403); its administrator must allow it"
                : " opened no tunnel (" + tunnel.group(1) + ")");
      } else if (each instanceof SSLException) {
        cause = "the TLS handshake failed";
      } else if (each instanceof ConnectException) {
        cause = firstHop + " took no connection";
      }
    }
    return cause;
  }

  /** A TLS context that trusts only the PEM certificates in this file. */
  public static SSLContext trusting(Path caFile) {
    try (InputStream in = Files.newInputStream(caFile)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry(Integer.toString(store.size()), each);
      }
      if (store.size() == 0) {
        throw new CertificateException("none in the file");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new BadInputException("cannot read PEM certificates from " + caFile, e);
    }
  }
}
