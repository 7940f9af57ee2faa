package io.epochwatch.sim;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.rtcm.CaptureSplitter;
import io.epochwatch.station.StationName;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A mountpoint of the {@link ReplayCaster} that replays an RTCM capture file. Each client gets the
 * file from its start, paced by its time tags. At the end the connection stays open and silent.
 *
 * @param speed how many times faster than real time
 */
public record CaptureMountpoint(String name, Path file, double speed) implements Mountpoint {
  /**
   * The longest pause between epochs, so that a jump in the time tags does not stall the replay.
   */
  private static final long LONGEST_PAUSE_MILLIS = 60_000;

  private static final int BLOCK_BYTES = 16 * 1024;

  /** Each file as a mountpoint of its name. */
  public static Collection<CaptureMountpoint> ofFiles(List<Path> files, double speed)
      throws IOException {
    Map<String, CaptureMountpoint> captures = new LinkedHashMap<>();
    for (Path file : files) {
      if (Files.isDirectory(file) || Files.size(file) == 0) {
        throw new BadInputException(file + ": is empty or a folder, not a capture");
      }
      String name = StationName.asMountpoint(file);
      CaptureMountpoint other = captures.put(name, new CaptureMountpoint(name, file, speed));
      if (other != null) {
        throw new BadInputException(
            file + ": would have the mountpoint " + name + ", as " + other.file() + " does");
      }
    }
    return captures.values();
  }

  @Override
  public String description() {
    return "Recording";
  }

  /**
   * NTRIP cannot signal the end of a stream, so a header of our own gives the file's length. Other
   * clients ignore it.
   */
  @Override
  public String headers() {
    return "Epochwatch-Recording-Length: " + file.toFile().length() + "\r\n";
  }

  @Override
  public void serve(Channel client) {
    Thread player = new Thread(() -> play(client), "replay-" + name);
    player.setDaemon(true);
    player.start();
    client.closeFuture().addListener(unused -> player.interrupt());
  }

  private void play(Channel client) {
    Deque<CaptureSplitter.Piece> pieces = new ArrayDeque<>();
    CaptureSplitter splitter = new CaptureSplitter(pieces::add);
    long dueNanos = System.nanoTime();
    try (InputStream in = Files.newInputStream(file)) {
      for (boolean more = true; more; ) {
        byte[] block = in.readNBytes(BLOCK_BYTES);
        more = block.length > 0;
        splitter.accept(ByteBuffer.wrap(block));
        if (!more) {
          splitter.finish();
        }
        for (CaptureSplitter.Piece piece; (piece = pieces.poll()) != null; ) {
          long millis = Math.min(piece.delayMillis(), LONGEST_PAUSE_MILLIS);
          dueNanos += (long) (millis * 1e6 / speed);
          TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
          client.writeAndFlush(Unpooled.wrappedBuffer(piece.bytes())).await();
        }
      }
    } catch (InterruptedException clientHasGone) {
      Thread.currentThread().interrupt();
    } catch (IOException e) {
      client.pipeline().fireExceptionCaught(e);
    }
  }
}
