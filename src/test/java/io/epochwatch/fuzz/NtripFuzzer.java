package io.epochwatch.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.ntrip.Answer;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Jazzer target for the NTRIP client's parsing of a caster's response: headers, chunks, gzip and
 * sourcetable. Each input is tried as a whole response, and also after valid headers, so that
 * mutations reach the decoders of the body.
 */
public final class NtripFuzzer {
  private static final List<String> HEADS =
      List.of(
          "ICY 200 OK\r\n",
          "SOURCETABLE 200 OK\r\n\r\n",
          "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n",
          "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n",
          "HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n");

  private NtripFuzzer() {}

  /** Jazzer 0.30's check of {@code Unsafe} calls throws on those in Netty's queues. */
  public static void fuzzerInitialize() {
    System.setProperty("io.netty.noUnsafe", "true");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, ISO_8859_1);
    for (String answer : List.of(text, HEADS.get(input.length % HEADS.size()) + text)) {
      byte[] bytes = answer.getBytes(ISO_8859_1);
      List<Object> whole = outcome(bytes, bytes.length);
      List<Object> split = outcome(bytes, 7);
      // How much of broken gzip data is inflated before the fault shows depends on the packets.
      if (!whole.equals(split) && !answer.toLowerCase(Locale.ROOT).contains("gzip")) {
        throw new AssertionError("the packets matter: " + whole + " or " + split);
      }
    }
  }

  private static List<Object> outcome(byte[] bytes, int packetBytes) {
    Answer stream = Answer.toStreamRequest(bytes, packetBytes);
    Answer table = Answer.toSourcetableRequest(bytes, packetBytes);
    boolean read = stream.failure().state() == LinkState.CLOSED;
    return List.of(
        cause(stream.failure()),
        read ? Arrays.toString(stream.bytes()) : "",
        cause(table.failure()),
        rows(table));
  }

  private static Object rows(Answer table) {
    try {
      return table.sourcetable().streams().stream()
          .map(row -> row + " " + row.mayBeRtcm3())
          .toList();
    } catch (LinkFailure refused) {
      return cause(refused);
    }
  }

  private static String cause(LinkFailure failure) {
    String detail = failure.detail();
    if (detail.startsWith("internal error") || !detail.equals(Text.excerpt(detail))) {
      throw new AssertionError(detail);
    }
    return detail;
  }
}
