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
import java.util.function.BooleanSupplier;

/** Puts the routes on a port. The suppliers are asked on the event loop and must not block. */
public final class Endpoints {
  private Endpoints() {}

  /** {@code /metrics} and the probes alone, for a process that does not serve stations. */
  public static HttpServer bare(
      HttpSettings settings, Metrics metrics, BooleanSupplier live, BooleanSupplier ready) {
    return HttpServer.start(settings, operations(metrics, live, ready));
  }

  /** Those, the API and the page. {@link Metrics#stations} adds the station series. */
  public static HttpServer full(
      HttpSettings settings,
      Metrics metrics,
      Network network,
      BooleanSupplier live,
      BooleanSupplier ready) {
    List<Route> routes = new ArrayList<>(operations(metrics, live, ready));
    Api api = new Api(network, ready);
    routes.add(new Route("api", Kind.GUARDED, api::answer));
    Api.SLOW_PATHS.forEach(path -> routes.add(new Route(path, Kind.GUARDED, api::answer)));
    routes.add(new Route("", Kind.OPEN, request -> Page.index()));
    routes.add(new Route("assets", Kind.OPEN, Page::asset));
    return HttpServer.start(settings, routes);
  }

  private static List<Route> operations(
      Metrics metrics, BooleanSupplier live, BooleanSupplier ready) {
    return List.of(
        new Route("healthz", Kind.PROBE, request -> probe(live, "alive")),
        new Route("readyz", Kind.PROBE, request -> probe(ready, "ready")),
        new Route(
            "metrics",
            Kind.GUARDED,
            request -> new Response(200, Metrics.CONTENT_TYPE, metrics::scrape)));
  }

  private static Response probe(BooleanSupplier holds, String word) {
    return holds.getAsBoolean() ? Response.text(200, word) : Response.text(503, "not " + word);
  }
}
