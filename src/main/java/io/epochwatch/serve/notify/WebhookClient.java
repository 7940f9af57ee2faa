package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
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
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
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
 * The HTTP client that posts JSON to the webhook of one notify entry, with that entry's login,
 * proxy and certificates. It follows no redirects and ignores the response's body. The address is
 * often a secret, so no failure message contains it.
 */
public final class WebhookClient {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Pattern TUNNEL_STATUS = Pattern.compile("Tunnel failed, got: (\\d{3})");

  static {
    // By default the JDK leaves a proxy's Basic login out of the CONNECT request.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  private final NotifyEntry entry;
  private final HttpClient client;
  private final HttpRequest.Builder request;
  private final @Nullable HttpProxy proxy;

  /**
   * Creates a client without connecting.
   *
   * @throws BadInputException if the entry's certificates cannot be read
   */
  public WebhookClient(NotifyEntry entry) {
    this.entry = entry;
    proxy = entry.proxy();
    URI address = URI.create(entry.url().value());
    request =
        HttpRequest.newBuilder(withoutLogin(address))
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("User-Agent", "Epochwatch/" + Product.VERSION);
    String login = address.getUserInfo();
    if (login != null) {
      String[] parts = login.split(":", 2);
      request.header(
          "Authorization", new Credentials(parts[0], parts.length > 1 ? parts[1] : "").basic());
    }
    HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
    if (proxy == null) {
      builder.proxy(HttpClient.Builder.NO_PROXY);
    } else {
      builder.proxy(
          ProxySelector.of(InetSocketAddress.createUnresolved(proxy.host(), proxy.port())));
      Credentials own = proxy.credentials();
      if (own != null) {
        request.header("Proxy-Authorization", own.basic());
      }
    }
    if (entry.caFile() != null) {
      builder.sslContext(trusting(entry.caFile()));
    }
    client = builder.build();
  }

  public NotifyEntry entry() {
    return entry;
  }

  /** Posts a message. Returns null if the webhook accepted it, and otherwise the reason. */
  public @Nullable DeliveryFailure post(byte[] json) throws InterruptedException {
    try {
      HttpResponse<InputStream> answer =
          client.send(
              request.copy().POST(HttpRequest.BodyPublishers.ofByteArray(json)).build(),
              HttpResponse.BodyHandlers.ofInputStream());
      if (answer.body() != null) {
        answer.body().close();
      }
      return answer.statusCode() / 100 == 2 ? null : failure(answer);
    } catch (IOException | IllegalArgumentException e) {
      return DeliveryFailure.of(cause(e));
    }
  }

  private DeliveryFailure failure(HttpResponse<?> answer) {
    int status = answer.statusCode();
    if (status == 407 && proxy != null) {
      return DeliveryFailure.of(proxy + " asks for another login (407)");
    }
    String advice =
        switch (status) {
          case 301, 302, 303, 307, 308 -> "; redirects are not followed, so give the final address";
          case 401, 403, 404, 410 -> "; the address may be wrong or withdrawn";
          default -> "";
        };
    String seconds = answer.headers().firstValue("Retry-After").orElse("");
    return new DeliveryFailure(
        "the answer had the status " + status + advice,
        status == 400 || status == 413 || status == 422,
        Duration.ofSeconds(seconds.matches("\\d{1,9}") ? Long.parseLong(seconds) : 0));
  }

  private String cause(Exception failure) {
    String firstHop = proxy == null ? "the receiver" : proxy.toString();
    String cause = "the connection broke, or the answer was not HTTP";
    for (Throwable each = failure; each != null; each = each.getCause()) {
      Matcher tunnel = TUNNEL_STATUS.matcher(String.valueOf(each.getMessage()));
      if (each instanceof HttpTimeoutException) {
        return "no answer came in " + TIMEOUT.toSeconds() + " s";
      } else if (each instanceof UnresolvedAddressException) {
        return "the host name of " + firstHop + " is unknown";
      } else if (each instanceof CertificateException) {
        return "the receiver's certificate is not trusted, or is for another name; see ca-file";
      } else if (tunnel.find()) {
        return firstHop + " opened no tunnel (" + tunnel.group(1) + ")";
      } else if (each instanceof SSLException) {
        cause = "the TLS handshake failed";
      } else if (each instanceof ConnectException) {
        cause = firstHop + " took no connection";
      }
    }
    return cause;
  }

  /**
   * Removes the login from an address, because a proxy would see it in the request line and may log
   * it.
   */
  private static URI withoutLogin(URI address) {
    String login = address.getRawUserInfo();
    return login == null
        ? address
        : URI.create(address.toString().replaceFirst(Pattern.quote(login + "@"), ""));
  }

  private static SSLContext trusting(Path caFile) {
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
