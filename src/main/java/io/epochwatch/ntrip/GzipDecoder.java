package io.epochwatch.ntrip;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.compression.JdkZlibDecoder;
import io.netty.handler.codec.compression.ZlibWrapper;

/**
 * Adds gzip decompression to a connection's Netty pipeline, for casters that compress their
 * response. It reads one gzip member or many in a row. To guard against a decompression bomb, it
 * fails the connection once the output exceeds {@link #MAX_RATIO} times the input by more than 1
 * MiB.
 */
final class GzipDecoder {
  /** RTCM hardly compresses, and a sourcetable about tenfold. */
  static final int MAX_RATIO = 100;

  private static final int ALLOWANCE_BYTES = 1 << 20;

  /** Deflate expands at most 1,032 times, so one step's output stays within the allowance. */
  private static final int STEP_BYTES = 512;

  private long creditBytes = ALLOWANCE_BYTES;

  private GzipDecoder() {}

  static void addAfter(ChannelHandlerContext context) {
    GzipDecoder decoder = new GzipDecoder();
    context
        .pipeline()
        .addAfter(context.name(), null, decoder.new InflatedCounter())
        .addAfter(context.name(), null, new JdkZlibDecoder(ZlibWrapper.GZIP, true, 0))
        .addAfter(context.name(), null, decoder.new CompressedCounter());
  }

  private final class CompressedCounter extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf packed = (ByteBuf) message;
      while (packed.isReadable() && creditBytes >= 0) {
        int length = Math.min(STEP_BYTES, packed.readableBytes());
        creditBytes = Math.min(ALLOWANCE_BYTES, creditBytes + (long) MAX_RATIO * length);
        context.fireChannelRead(packed.readRetainedSlice(length));
      }
      packed.release();
    }
  }

  private final class InflatedCounter extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf inflated = (ByteBuf) message;
      creditBytes -= inflated.readableBytes();
      if (creditBytes < 0) {
        inflated.release();
        throw LinkFailure.badResponse("the gzip data expands over " + MAX_RATIO + " times");
      }
      context.fireChannelRead(inflated);
    }
  }
}
