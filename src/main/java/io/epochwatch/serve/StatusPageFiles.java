package io.epochwatch.serve;

import io.epochwatch.serve.http.Request;
import io.epochwatch.serve.http.Response;
import java.io.InputStream;
import java.net.URL;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Serves the status page's HTML, scripts, styles and map from the class path. These files contain
 * no station data, so they are served without the token.
 */
final class StatusPageFiles {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "uplot.js",
          UPLOT + "uPlot.esm.js",
          "uplot.css",
          UPLOT + "uPlot.min.css",
          "world.json",
          "/META-INF/resources/webjars/echarts/4.1.0/map/json/world.json");
  private static final Pattern NAME = Pattern.compile("[a-z-]+\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "json", "application/json",
          "svg", "image/svg+xml");

  private StatusPageFiles() {}

  static Response index() {
    return file("index.html");
  }

  static Response asset(Request request) {
    return file(request.path().size() == 2 ? request.path().get(1) : "");
  }

  private static Response file(String name) {
    Matcher parts = NAME.matcher(name);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    URL resource =
        type == null
            ? null
            : StatusPageFiles.class.getResource(LIBRARIES.getOrDefault(name, "/web/" + name));
    if (type == null || resource == null) {
      return Response.text(404, "Not found.");
    }
    return new Response(
        200,
        type,
        out -> {
          try (InputStream in = resource.openStream()) {
            in.transferTo(out);
          }
        });
  }
}
