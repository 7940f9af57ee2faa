package io.epochwatch.serve;

import io.epochwatch.serve.api.Api;
import io.epochwatch.serve.http.HttpServer;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.http.Route;
import io.epochwatch.serve.http.Route.Kind;
import io.epochwatch.serve.metrics.Metrics;
import io.epochwatch.serve.network.Network;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts a process's HTTP server with the routes that its roles need. Every process answers {@code
 * /metrics}, {@code /healthz} and {@code /readyz}. A process with the serve role also answers the
 * JSON API and the status page.
 */
public final class Endpoints {
  private Endpoints() {}

  /** Starts a server with only {@code /metrics} and the probes. */
  public static HttpServer withoutStations(HttpSettings settings, Metrics metrics, Probes probes) {
    return HttpServer.start(settings, operations(metrics, probes));
  }

  /** Starts a server with {@code /metrics}, the probes, the API and the status page. */
  public static HttpServer withStations(
      HttpSettings settings, Metrics metrics, Network network, Probes probes) {
    List<Route> routes = new ArrayList<>(operations(metrics, probes));
    Api api = new Api(network, probes::isReady);
    routes.add(new Route("api", Kind.GUARDED, api::answer));
    Api.SLOW_PATHS.forEach(path -> routes.add(new Route(path, Kind.GUARDED, api::answer)));
    routes.add(new Route("", Kind.OPEN, request -> StatusPageFiles.index()));
    routes.add(new Route("assets", Kind.OPEN, StatusPageFiles::asset));
    return HttpServer.start(settings, routes);
  }

  private static List<Route> operations(Metrics metrics, Probes probes) {
    return List.of(
        new Route("healthz", Kind.PROBE, request -> probes.liveness()),
        new Route("readyz", Kind.PROBE, request -> probes.readiness()),
        new Route(
            "metrics",
            Kind.GUARDED,
            request -> new Response(200, Metrics.CONTENT_TYPE, metrics::scrape)));
  }
}
