package io.epochwatch.ntrip;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A test helper that feeds a caster's response to a {@link Connection} through an embedded channel,
 * with no socket, and records the body and how the connection ended.
 */
public final class Answer implements Connection.Listener {
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private final BodySniffer sniffer = new BodySniffer();
  private final Sourcetable.@Nullable Reader table;
  private boolean accepted;
  private @Nullable LinkFailure failure;

  private Answer(String mountpoint, byte[] bytes, int packetBytes) {
    table = mountpoint.isEmpty() ? new Sourcetable.Reader() : null;
    SourceUrl url = SourceUrl.parse("ntrip://user:secret@127.0.0.1/" + mountpoint);
    EmbeddedChannel channel = new EmbeddedChannel();
    new Connection(NtripRequest.first(url), this).attach(channel);
    for (int at = 0; at < bytes.length && channel.isOpen(); at += packetBytes) {
      int length = Math.min(packetBytes, bytes.length - at);
      channel.writeInbound(Unpooled.copiedBuffer(bytes, at, length));
    }
    channel.finishAndReleaseAll();
  }

  /** The bytes come in packets of one size, and then the caster closes the connection. */
  public static Answer toStreamRequest(byte[] bytes, int packetBytes) {
    return new Answer("MOUNT", bytes, packetBytes);
  }

  public static Answer toSourcetableRequest(byte[] bytes, int packetBytes) {
    return new Answer("", bytes, packetBytes);
  }

  public boolean isAccepted() {
    return accepted;
  }

  public byte[] bytes() {
    return body.toByteArray();
  }

  /** Why the connection ended. */
  public LinkFailure failure() {
    return Objects.requireNonNull(failure, "the connection never ended");
  }

  public Sourcetable sourcetable() {
    return Objects.requireNonNull(table).finish();
  }

  @Override
  public void accepted() {
    accepted = true;
  }

  @Override
  public void body(ByteBuffer bytes) {
    if (table != null) {
      table.accept(bytes);
      return;
    }
    sniffer.check(bytes);
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    body.writeBytes(copy);
  }

  @Override
  public void ended(LinkFailure cause) {
    failure = cause;
  }
}
