package io.epochwatch.serve.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;

/**
 * What a route's handler returns: an HTTP status, a content type and a function that writes the
 * body. That function runs on the route's thread and writes straight into the compressor.
 */
public record Response(int status, String contentType, Body body) {
  /** Writes the content. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Creates a response of one line of plain text. */
  public static Response text(int status, String line) {
    return new Response(
        status, "text/plain; charset=utf-8", out -> out.write((line + "\n").getBytes(UTF_8)));
  }
}
