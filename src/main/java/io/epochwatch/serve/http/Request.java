package io.epochwatch.serve.http;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What a client asks for.
 *
 * @param path its segments, each decoded by itself, so that one may hold a slash
 */
public record Request(List<String> path, Map<String, List<String>> parameters) {
  /** Throws {@link IllegalArgumentException} for a target that is not well formed. */
  static Request parse(String target) {
    QueryStringDecoder decoder = new QueryStringDecoder(target);
    List<String> path =
        Arrays.stream(decoder.rawPath().split("/"))
            .filter(segment -> !segment.isEmpty())
            // A plus stands for a space in a query only.
            .map(segment -> QueryStringDecoder.decodeComponent(segment.replace("+", "%2B")))
            .toList();
    return new Request(path, decoder.parameters());
  }
}
