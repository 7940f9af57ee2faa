package io.epochwatch.serve.delivery;

import io.epochwatch.config.Endpoint;
import io.epochwatch.config.ServiceAddress;
import io.epochwatch.download.HttpRoute;
import io.epochwatch.ntrip.HttpProxy;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP client for one webhook or for the heartbeat, with its login, proxy and certificates. It
 * follows no redirects and ignores the response's body. The address is often a secret, so no
 * failure message contains it.
 */
public final class EndpointClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private final ServiceAddress address;
  private final @Nullable HttpProxy proxy;
  private final HttpRoute route;

  /**
   * Creates a client without connecting.
   *
   * @throws BadInputException if the endpoint's certificates cannot be read
   */
  public EndpointClient(Endpoint endpoint) {
    address = endpoint.address();
    proxy = endpoint.proxy();
    route = new HttpRoute(proxy, endpoint.caFile());
  }

  /** Sends a GET. Returns null if the answer is a success, and otherwise the reason. */
  public @Nullable DeliveryFailure get() throws InterruptedException {
    return send(HttpRequest.Builder::GET);
  }

  /** The same for a POST, whose body is sent as UTF-8. */
  @Nullable DeliveryFailure post(Map<String, String> headers, String body)
      throws InterruptedException {
    return send(
        request -> {
          headers.forEach(request::header);
          return request.POST(HttpRequest.BodyPublishers.ofString(body));
        });
  }

  private @Nullable DeliveryFailure send(UnaryOperator<HttpRequest.Builder> method)
      throws InterruptedException {
    try {
      HttpResponse<InputStream> answer =
          route
              .client()
              .send(
                  method.apply(request()).timeout(TIMEOUT).build(),
                  HttpResponse.BodyHandlers.ofInputStream());
      if (answer.body() != null) {
        answer.body().close();
      }
      return answer.statusCode() / 100 == 2 ? null : failure(answer);
    } catch (IOException | IllegalArgumentException e) {
      return DeliveryFailure.of(route.describe(e, "the receiver", TIMEOUT));
    }
  }

  private HttpRequest.Builder request() throws UnknownHostException {
    if (address.hasStandardHost()) {
      return route.request(address.toUri(address.host()), address.login());
    }
    // The JDK's client refuses a name such as a container's chat_1, so it gets the IP address.
    String ip = InetAddress.getByName(address.host()).getHostAddress();
    return route
        .request(address.toUri(ip.contains(":") ? "[" + ip + "]" : ip), address.login())
        .header("Host", address.authority());
  }

  private DeliveryFailure failure(HttpResponse<?> answer) {
    int status = answer.statusCode();
    if (status == 407 && proxy != null) {
      return DeliveryFailure.of(
          proxy.loginRefusal(answer.headers().allValues("Proxy-Authenticate")));
    } else if (status == 403 && proxy != null && address.scheme().equals("http")) {
      // Without a tunnel, nothing tells the proxy's own answer from one that it passes on.
      return DeliveryFailure.of(
          proxy + " forbids this address, or the receiver behind it refuses (403)");
    }
    String advice =
        switch (status) {
          case 301, 302, 303, 307, 308 -> "; redirects are not followed, so give the final address";
          case 400, 422 -> "; check the entry's format, and the parameters in its address";
          case 401, 403, 404, 410 -> "; the address may be wrong or withdrawn";
          default -> "";
        };
    String seconds = answer.headers().firstValue("Retry-After").orElse("");
    return new DeliveryFailure(
        "the answer had the status " + status + advice,
        status == 400 || status == 413 || status == 422,
        Duration.ofSeconds(seconds.matches("\\d{1,9}") ? Long.parseLong(seconds) : 0));
  }
}
