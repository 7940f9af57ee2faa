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

/** Puts the routes on a port. */
public final class Endpoints {
  private Endpoints() {}

  /** {@code /metrics} and the probes alone, for a process that does not serve stations. */
  public static HttpServer bare(HttpSettings settings, Metrics metrics, Probes probes) {
    return HttpServer.start(settings, operations(metrics, probes));
  }

  /** Those, the API and the page. {@link Metrics#stations} adds the station series. */
  public static HttpServer full(
      HttpSettings settings, Metrics metrics, Network network, Probes probes) {
    List<Route> routes = new ArrayList<>(operations(metrics, probes));
    Api api = new Api(network, probes::isReady);
    routes.add(new Route("api", Kind.GUARDED, api::answer));
    Api.SLOW_PATHS.forEach(path -> routes.add(new Route(path, Kind.GUARDED, api::answer)));
    routes.add(new Route("", Kind.OPEN, request -> Page.index()));
    routes.add(new Route("assets", Kind.OPEN, Page::asset));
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
