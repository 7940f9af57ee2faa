package io.epochwatch.serve.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.stream.ChunkedStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * An HTTP response whose body has been written to memory, and compressed if the client accepts
 * gzip. The event loop sends it from there, so no worker thread ever waits for a slow client.
 */
record BufferedResponse(int status, String contentType, boolean gzipped, ByteBuf content) {
  private static final int PIECE_BYTES = 64 * 1024;

  static BufferedResponse of(Response response, boolean gzip) throws IOException {
    Pieces pieces = new Pieces();
    try (OutputStream out = gzip ? new FastGzip(pieces) : pieces) {
      response.body().writeTo(out);
    }
    return new BufferedResponse(response.status(), response.contentType(), gzip, pieces.joined());
  }

  static BufferedResponse failure() {
    ByteBuf line = Unpooled.wrappedBuffer("The request failed: see the log.\n".getBytes(UTF_8));
    return new BufferedResponse(500, "text/plain", false, line);
  }

  /** Returns the content in chunks, each of which is read when the socket has room for it. */
  HttpChunkedInput chunks() {
    return new HttpChunkedInput(new ChunkedStream(new ByteBufInputStream(content), PIECE_BYTES));
  }

  /** Collects bytes in small arrays, so that a scrape of many megabytes needs no large one. */
  private static final class Pieces extends OutputStream {
    private final List<byte[]> full = new ArrayList<>();
    private final ByteArrayOutputStream last = new ByteArrayOutputStream();

    @Override
    public void write(int value) {
      last.write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      last.write(bytes, offset, length);
      if (last.size() >= PIECE_BYTES) {
        full.add(last.toByteArray());
        last.reset();
      }
    }

    ByteBuf joined() {
      full.add(last.toByteArray());
      return Unpooled.wrappedBuffer(full.toArray(byte[][]::new));
    }
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 8192);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
