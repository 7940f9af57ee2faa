package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.station.LinkState;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/**
 * A Netty handler that removes HTTP chunked transfer coding (RFC 9112, 7.1), which NTRIP 2 casters
 * use. It passes data on as it arrives, without waiting for the end of a chunk, so it adds no
 * latency.
 */
final class ChunkDecoder extends ByteToMessageDecoder {
  static final int MAX_CHUNK_BYTES = Sourcetable.MAX_BYTES;
  static final int MAX_LINE_BYTES = 1024;

  private int remainingBytes;
  private boolean begun;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (!begun) {
      int first = in.getUnsignedByte(in.readerIndex());
      begun = Character.digit(first, 16) >= 0;
      if (!begun && first != '\r' && first != '\n') {
        // The caster announces chunks and sends a plain stream.
        context.pipeline().remove(this);
        return;
      }
    }
    if (remainingBytes > 0) {
      int length = Math.min(remainingBytes, in.readableBytes());
      remainingBytes -= length;
      out.add(in.readRetainedSlice(length));
      return;
    }
    int length = in.bytesBefore(Math.min(in.readableBytes(), MAX_LINE_BYTES), (byte) '\n');
    if (length < 0) {
      if (in.readableBytes() >= MAX_LINE_BYTES) {
        throw broken();
      }
    } else if (length == 0 || (length == 1 && in.getByte(in.readerIndex()) == '\r')) {
      in.skipBytes(length + 1);
    } else {
      remainingBytes = size(in.readCharSequence(length + 1, ISO_8859_1).toString());
    }
  }

  private static int size(String line) {
    int extension = line.indexOf(';');
    long size;
    try {
      size = Long.parseLong((extension < 0 ? line : line.substring(0, extension)).strip(), 16);
    } catch (NumberFormatException e) {
      throw broken();
    }
    if (size == 0) {
      throw new LinkFailure(LinkState.CLOSED, "the caster ended the stream");
    }
    if (size < 0 || size > MAX_CHUNK_BYTES) {
      throw LinkFailure.badResponse("a chunk is over " + MAX_CHUNK_BYTES + " bytes");
    }
    return (int) size;
  }

  private static LinkFailure broken() {
    return LinkFailure.badResponse("the chunked transfer coding is broken");
  }
}
