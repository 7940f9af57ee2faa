package io.epochwatch.serve.http;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The path and query parameters of an HTTP request, as a route's handler gets them.
 *
 * @param path the path's segments. Each is decoded separately, so a segment may contain a slash.
 */
public record Request(List<String> path, Map<String, List<String>> parameters) {
  /** Throws {@link IllegalArgumentException} for a target that is not well formed. */
  static Request parse(String target) {
    QueryStringDecoder decoder = new QueryStringDecoder(target);
    List<String> path =
        Arrays.stream(decoder.rawPath().split("/"))
            .filter(segment -> !segment.isEmpty())
            // A plus means a space only in the query, not in the path.
            .map(segment -> QueryStringDecoder.decodeComponent(segment.replace("+", "%2B")))
            .toList();
    return new Request(path, decoder.parameters());
  }
}
