package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class SourcetableTest {
  private static final String HEAD = "SOURCETABLE 200 OK\r\n\r\n";

  private static Answer answer(String text) {
    return Answer.toSourcetableRequest(text.getBytes(ISO_8859_1), 1_460);
  }

  @Test
  void twoThousandLatin1RowsWithSemicolonsInTheLastFieldAreAllRead() {
    StringBuilder text = new StringBuilder(HEAD);
    for (int i = 0; i < 2_000; i++) {
      text.append("STR;M" + i + ";G\366teborg;RTCM 3.2;1077(1);2;GPS+GLO;EUREF;SWE;57.7;11,9;")
          .append("0;0;SEPT;none;B;N;9600;a;b;c\r\n");
    }
    List<Sourcetable.Stream> streams = answer(text + "ENDSOURCETABLE").sourcetable().streams();

    assertThat(streams).hasSize(2_000);
    Sourcetable.Stream last = streams.get(1_999);
    assertThat(List.of(last.mountpoint(), last.identifier(), last.misc()))
        .containsExactly("M1999", "G\u00f6teborg", "a;b;c");
    assertThat(last.longitudeDegrees()).isEqualTo(11.9);
  }

  @Test
  void rowsMayBeShortOrInUtf8AndMayFollowTheStatusLineAtOnce() {
    String text = "SOURCETABLE 200 OK\nSTR;A\nSTR;;x\nSTR;B;G\303\266teborg\nENDSOURCETABLE\n";
    assertThat(answer(text).sourcetable().streams())
        .extracting(row -> row.mountpoint() + row.identifier())
        .containsExactly("A", "BG\u00f6teborg");
  }

  @Test
  void aTableThatWasSavedWithAByteOrderMarkKeepsItsFirstRow() {
    assertThat(answer(HEAD + "\357\273\277STR;A\nENDSOURCETABLE\n").sourcetable().streams())
        .hasSize(1);
  }

  @Test
  void aTableThatIsCutOffIsRefused() {
    assertThatThrownBy(answer(HEAD + "STR;A\r\nSTR;B")::sourcetable)
        .hasMessageContaining("cut off");
    assertThatThrownBy(answer("HTTP/1.1 200 OK\r\n\r\n<html>")::sourcetable)
        .hasMessageContaining("not a sourcetable");
  }

  @Test
  void aTablePastALimitIsRefused() {
    assertThat(answer(HEAD + "x".repeat(9_000)).failure())
        .hasMessageContaining("line is over 8192");
    assertThat(answer(HEAD + "STR;A\n".repeat(100_001)).failure())
        .hasMessageContaining("over 100000 streams");
    assertThat(answer(HEAD + ("x".repeat(8_000) + "\n").repeat(2_100)).failure())
        .hasMessageContaining("over 16777216 bytes");
  }

  @Test
  void theCommandListsEveryRowOfARealTable() throws IOException {
    String real =
        Files.readString(SharedData.file("rtcm/sourcetable-products.igs-ip.net.txt"), ISO_8859_1);
    List<String> mountpoints =
        real.lines()
            .filter(row -> row.startsWith("STR;"))
            .map(row -> row.split(";", 3)[1])
            .toList();
    try (DummyCaster caster = DummyCaster.answering(client -> client.send(real))) {
      JsonNode rows =
          new ObjectMapper().readTree(Cli.run("sourcetable", caster.url(""), "--json").out());
      assertThat(rows.findValuesAsText("mountpoint")).isNotEmpty().isEqualTo(mountpoints);
    }
  }

  @Test
  void theCommandFiltersAndPrintsNoControlCharacter() throws IOException {
    String table = DummyCaster.sourcetable("A\033[2JDEU0", "BFRA0");
    try (DummyCaster caster = DummyCaster.answering(client -> client.send(table))) {
      Cli result = Cli.run("sourcetable", caster.url("*deu0"));
      assertThat(result.out()).contains("A?[2JDEU0", "50.10", "login").doesNotContain("BFRA0");
      assertThat(result.err()).startsWith("1 of 2 streams");
    }
  }

  @Test
  void theCommandNamesARefusalInOneLine() throws IOException {
    try (DummyCaster caster = DummyCaster.answering(client -> client.send("HTTP/1.0 401 No\r\n"))) {
      Cli result = Cli.run("sourcetable", caster.url("").replace("//", "//me:hunter2@"));
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).hasLineCount(1).contains("401").doesNotContain("hunter2");
    }
  }
}
