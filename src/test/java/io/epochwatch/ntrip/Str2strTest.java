package io.epochwatch.ntrip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Tools;
import io.epochwatch.needs.PrivateNetwork;
import io.epochwatch.station.LinkState;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Checks the client against RTKLIB's {@code str2str}, a caster that we did not write. */
@ExtendWith(PrivateNetwork.class)
class Str2strTest {
  private Process caster;
  private String address;

  @BeforeEach
  void startCaster() throws IOException {
    int port = Tools.freePort();
    address = "127.0.0.1:" + port;
    caster =
        PrivateNetwork.listener(
                "str2str", "-out", "ntripc://me:secret@:" + port + "/ALLOY:Town;RTCM 3.3")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    RecordedLink.until(() -> listens(port));
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  @AfterEach
  void stopCaster() throws InterruptedException {
    if (caster != null) {
      caster.destroyForcibly().waitFor();
    }
  }

  private boolean feed(byte[] bytes) throws IOException {
    caster.getOutputStream().write(bytes);
    caster.getOutputStream().flush();
    return true;
  }

  /** Feeds filler bytes, because str2str serves its clients only when it has data to send. */
  private void feedFillerUntil(BooleanSupplier condition) {
    RecordedLink.until(() -> feed(new byte[1]) && condition.getAsBoolean());
  }

  @Test
  void aCaptureComesThroughWhole() throws IOException {
    try (RecordedLink link = new RecordedLink("ntrip://me:secret@" + address + "/ALLOY")) {
      feedFillerUntil(() -> link.bytes.get() > 0);
      feed(Alloy.bytes("plain"));
      RecordedLink.until(() -> link.epochs.size() >= Alloy.EPOCHS - 1);
      assertThat(link.counts().crcErrors()).isZero();
      assertThat(link.epochs.get(31).time().secondsSince(link.epochs.get(0).time())).isEqualTo(31);
    }
  }

  @Test
  void aWrongPasswordAndAWrongMountpointAreToldApart() {
    try (RecordedLink password = new RecordedLink("ntrip://me:wrong@" + address + "/ALLOY");
        RecordedLink mountpoint = new RecordedLink("ntrip://me:secret@" + address + "/OTHER")) {
      feedFillerUntil(
          () ->
              password.states.contains(LinkState.UNAUTHORIZED)
                  && mountpoint.states.contains(LinkState.UNKNOWN_MOUNTPOINT));
      assertThat(password.bytes.get() + mountpoint.bytes.get()).isZero();
    }
  }

  @Test
  void itsSourcetableIsRead() {
    try (NtripClient client = new NtripClient(1)) {
      CompletableFuture<Sourcetable> table =
          client.sourcetable(SourceUrl.parse("ntrip://" + address).server());
      feedFillerUntil(table::isDone);
      assertThat(table.join().streams())
          .extracting(Sourcetable.Stream::mountpoint)
          .containsExactly("ALLOY");
    }
  }
}
