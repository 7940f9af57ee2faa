package io.epochwatch.sim;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A mountpoint of the {@link ReplayCaster} that carries a live stream. Every connected client gets
 * the bytes passed to {@link #send}, from the moment that it connects.
 */
public final class LiveMountpoint implements Mountpoint {
  private final String name;
  private final List<Channel> clients = new CopyOnWriteArrayList<>();
  private volatile ByteBuffer greeting = ByteBuffer.allocate(0);

  public LiveMountpoint(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return "Simulated";
  }

  @Override
  public void serve(Channel client) {
    write(client, greeting);
    clients.add(client);
    client.closeFuture().addListener(unused -> clients.remove(client));
  }

  /**
   * Sets the bytes that each new client gets first, such as the current metadata and ephemerides.
   */
  public void greetWith(ByteBuffer bytes) {
    greeting = bytes;
  }

  /** Sends to every client. One that has stopped reading misses the bytes. */
  public void send(ByteBuffer bytes) {
    for (Channel client : clients) {
      write(client, bytes);
    }
  }

  public int clientCount() {
    return clients.size();
  }

  /** Closes the connections, as a failing network would. */
  public void disconnect() {
    clients.forEach(client -> client.close().awaitUninterruptibly());
  }

  private static void write(Channel client, ByteBuffer bytes) {
    if (bytes.hasRemaining() && client.isWritable()) {
      var unused =
          client.writeAndFlush(Unpooled.wrappedBuffer(bytes.duplicate()), client.voidPromise());
    }
  }
}
