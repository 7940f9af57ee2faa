package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.station.LinkState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the parsing of casters' responses: status lines, headers, chunks, gzip and refusals. */
class AnswerTest {
  private static final String FRAMES = "\323\0\0\107\352\113".repeat(3) + "\r\n\r\nmore";
  private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
  private static final String GZIP = "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n";

  private static Answer answer(String text, int packetBytes) {
    return Answer.toStreamRequest(text.getBytes(ISO_8859_1), packetBytes);
  }

  private static void assertBodyAtEverySplit(String text, String body) {
    for (int packetBytes = 1; packetBytes <= text.length(); packetBytes++) {
      Answer answer = answer(text, packetBytes);
      assertThat(answer.isAccepted()).isTrue();
      assertThat(new String(answer.bytes(), ISO_8859_1)).as("by %d", packetBytes).isEqualTo(body);
    }
  }

  private static String gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toString(ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ICY 200 OK",
        "ICY 200 OK\r\n",
        "ICY 200 OK\n",
        "ICY 200 OK\r\n\r\n",
        "\r\nICY 200 OK\r\n",
        "ICY 200 OK\r\nServer: NTRIP Caster/1.0\r\nDate: 1 Jan 2024\r\n\r\n",
        "ICY 200 OK\r\nServer: NTRIP Caster/1.0\r\n",
        "HTTP/1.0 200 OK\r\n",
        "HTTP/1.1 200\r\n\r\n",
        "HTTP/1.1 200 OK\r\nServer: G\366teborg\r\nContent-Type: gnss/data\r\n\r\n",
        "HTTP/1.1 200 OK\r\nX-Node.Id: 7\r\nX-Long: folded\r\n\tover two lines; or so\r\n\r\n",
        "HTTP/1.1 200 In Ordnung, Gr\374\337e\r\n\r\n"
      })
  void dataMayFollowAnyHeadInAnyPackets(String head) {
    assertBodyAtEverySplit(head + FRAMES, FRAMES);
  }

  @Test
  void dataThatStartsInMidFrameLikeAHeaderLosesNoFrame() {
    assertBodyAtEverySplit("ICY 200 OK\r\nq:" + FRAMES, "q:" + FRAMES);
  }

  @Test
  void chunksMayHaveExtensionsCapitalsAndBareLineFeeds() {
    assertBodyAtEverySplit(
        CHUNKED + "3;session=1\r\n\323\0\0\r\nA\n0123456789\n0\r\n\r\n", "\323\0\0" + "0123456789");
  }

  @Test
  void aStreamThatIsCalledChunkedAndIsNotIsReadAsItComes() {
    assertBodyAtEverySplit(CHUNKED + FRAMES, FRAMES);
  }

  @Test
  void oneGzipMemberMaySpanTheStream() throws IOException {
    assertBodyAtEverySplit(GZIP + gzip(FRAMES.getBytes(ISO_8859_1)), FRAMES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SOURCETABLE 200 OK~~STR;A;~ENDSOURCETABLE~|UNKNOWN_MOUNTPOINT|sourcetable",
        "HTTP/1.1 200 OK~Content-Type: gnss/sourcetable~~|UNKNOWN_MOUNTPOINT|sourcetable",
        "HTTP/1.1 200 OK~Content-Type: text/plain~~CAS;a;2101~|UNKNOWN_MOUNTPOINT|sourcetable",
        "HTTP/1.1 200 OK~~ENDSOURCETABLE~|UNKNOWN_MOUNTPOINT|sourcetable",
        "HTTP/1.1 404 Not Found~~|UNKNOWN_MOUNTPOINT|404",
        "HTTP/1.0 401 user:secret is wrong~~|UNAUTHORIZED|refused the user name or password",
        "ERROR - Bad Password~|UNAUTHORIZED|refused the user name or password",
        "ERROR - Bad Mountpoint~|UNKNOWN_MOUNTPOINT|no such mountpoint",
        "HTTP/1.1 403 Forbidden|FORBIDDEN|403",
        "HTTP/1.1 503 Busy~~|BAD_RESPONSE|busy",
        "HTTP/1.1 302 Found~Location: /elsewhere~~|BAD_RESPONSE|redirects",
        "HTTP/1.1 200 OK~~<!DOCTYPE html>|BAD_RESPONSE|web page",
        "HTTP/1.1 200 OK~~~  <html>|BAD_RESPONSE|web page",
        "SSH-2.0-OpenSSH_9.2~|BAD_RESPONSE|not NTRIP",
        "~|CLOSED|no answer",
        "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~1~x~oops~|BAD_RESPONSE|coding is broken",
        "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~7FFFFFFFF~|BAD_RESPONSE|a chunk is over",
        "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~0~~|CLOSED|ended the stream",
        "HTTP/1.1 200 OK~Content-Encoding: gzip~~this is not gzip|BAD_RESPONSE|gzip data is broken"
      })
  void anAnswerThatIsNoStreamNamesItsCause(String text, LinkState state, String cause) {
    for (int packetBytes : new int[] {1, 7, 1_000}) {
      LinkFailure failure = answer(text.replace("~", "\r\n"), packetBytes).failure();
      assertThat(failure.state()).isEqualTo(state);
      assertThat(failure.detail()).contains(cause).doesNotContain("secret");
    }
  }

  @Test
  void anEndlessHeadOrChunkLineIsRefused() {
    assertThat(answer("HTTP/1.1 200 OK\r\n" + "A: b\r\n".repeat(3_000), 500).failure())
        .hasMessageContaining("head is over 16384 bytes");
    assertThat(answer("x".repeat(17_000), 500).failure()).hasMessageContaining("head is over");
    assertThat(answer(CHUNKED + "1".repeat(2_000), 500).failure()).hasMessageContaining("broken");
  }

  @Test
  void aGzipBombIsRefusedAfterAboutAMegabyte() throws IOException {
    Answer answer = answer(GZIP + gzip(new byte[20 << 20]), 65_536);
    assertThat(answer.failure()).hasMessageContaining("expands over 100 times");
    assertThat(answer.bytes().length).isLessThan(2 << 20);
  }
}
