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

/** A response that is ready to send, so that no worker ever waits for a client. */
record Payload(int status, String contentType, boolean gzipped, ByteBuf content) {
  private static final int PIECE_BYTES = 64 * 1024;

  static Payload of(Response response, boolean gzip) throws IOException {
    Pieces pieces = new Pieces();
    try (OutputStream out = gzip ? new FastGzip(pieces) : pieces) {
      response.body().writeTo(out);
    }
    return new Payload(response.status(), response.contentType(), gzip, pieces.joined());
  }

  static Payload failure() {
    ByteBuf line = Unpooled.wrappedBuffer("The request failed: see the log.\n".getBytes(UTF_8));
    return new Payload(500, "text/plain", false, line);
  }

  /** The content in pieces, each read when the socket has room for it. */
  HttpChunkedInput chunks() {
    return new HttpChunkedInput(new ChunkedStream(new ByteBufInputStream(content), PIECE_BYTES));
  }

  /** Collects bytes without one large array, which a scrape of many megabytes would need. */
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
