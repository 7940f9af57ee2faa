package io.epochwatch.serve.notify;

import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.delivery.ChatText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that text from stations and casters cannot cause mentions, links or markup in a chat. */
class ChatTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "<!channel> <@U024BE7LH>; ‹!channel› ‹＠U024BE7LH›",
        "@all @here &#64 ~town-square; ＠all ＠here ＆＃64 ∼town-square",
        "![x](https://example.org/a); !(x)(https∶//example.org/a)",
        "<http://example.org|bank> www.example.org; ‹http∶//example.org¦bank› www․example.org",
        "*a* _b_ __c__ `d` $e$; ∗a∗ ＿b＿ ＿＿c＿＿ 'd' ＄e＄",
        "a :fire: :+1: :100:; a ∶fire: ∶+1: ∶100:"
      })
  void markupAndMentionsLoseTheirEffect(String text, String shown) {
    assertThat(ChatText.neutralize(text)).isEqualTo(shown);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ESBC00DNK_R on caster.example.org:2101, since 2026-03-01 12:00:01 UTC.",
        "cannot connect to 127.0.0.1:5018: Connection refused",
        "C/N0 on L1 (1C) is 8.5 dB lower: Zürich, 45°, 20%"
      })
  void usualTextIsLeftAsItIs(String text) {
    assertThat(ChatText.neutralize(text)).isEqualTo(text);
  }

  @Test
  void hostileTextIsNeutralizedInTheSentenceAndUnchangedInTheFields() {
    String evidence = FakeStation.HOSTILE + "\n# @channel " + "x".repeat(5_000);
    AlertFixture fixture =
        new AlertFixture(ALL).set(one -> one.degraded(Cause.LATENCY, "", evidence), "@here");
    JsonNode message = fixture.pass(70).messages(ALL).get(0);

    assertThat(message.get("text").asText())
        .doesNotContain("<", ">", "@", "\n", "\r", "\\", "#")
        .hasSizeLessThan(900);
    assertThat(message.at("/details/0/station").asText()).isEqualTo("@here");
    assertThat(message.at("/details/0/evidence").asText()).isEqualTo(evidence);
  }

  @Test
  void theManualDescribesEveryField() throws IOException {
    AlertFixture fixture =
        new AlertFixture(ALL).set(one -> one.degraded(Cause.CN0_DROP_BAND, "L1", "Weak"), "A");
    fixture.publicUrl = "https://example.org";
    fixture
        .pass(70)
        .healthy("A")
        .pass(40)
        .set(one -> one.degraded(Cause.CN0_DROP_BAND, "L1", "Weak"), "A")
        .pass(70);
    List<String> fields = new ArrayList<>();
    for (JsonNode message : fixture.messages(ALL)) {
      message.fieldNames().forEachRemaining(fields::add);
      message.at("/details/0").fieldNames().forEachRemaining(fields::add);
    }

    assertThat(Files.readString(Path.of("docs/reference/notifications.md")))
        .contains(fields.stream().map(field -> "`" + field + "`").toList());
  }
}
