package io.epochwatch.serve.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.epochwatch.Cli;
import io.epochwatch.advice.Advice;
import io.epochwatch.advice.Runbook;
import io.epochwatch.config.Destination;
import io.epochwatch.config.Endpoint;
import io.epochwatch.config.MessageFormat;
import io.epochwatch.config.ServiceAddress;
import io.epochwatch.config.Severity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sends messages in each format to the {@link MockServices}. */
class WebhookFormatsTest {
  private static final String LINK = "https://example.org/#/station/ROOF";

  @TempDir Path folder;
  private MockServices services;

  @BeforeEach
  void start() throws IOException {
    services = new MockServices();
  }

  @AfterEach
  void stop() {
    services.close();
  }

  @ParameterizedTest
  @EnumSource(MessageFormat.class)
  void theTestMessageIsShown(MessageFormat format) throws IOException {
    Cli cli = test("{url: '%s', format: %s}".formatted(services.url(format), format.key()));

    assertThat(cli.err()).isEmpty();
    assertThat(cli.status()).isZero();
    assertThat(services.shown)
        .singleElement()
        .asString()
        .contains("This is a test from Epochwatch");
  }

  @ParameterizedTest
  @EnumSource(MessageFormat.class)
  void aLongMessageKeepsItsAdviceAndLinkWithinTheServicesLimit(MessageFormat format)
      throws InterruptedException {
    Advice advice = Runbook.ofCause("position_shift").forStation("ROOF");

    assertThat(send(format, "<!channel> @all " + "東📡".repeat(1_500), advice)).isNull();

    String shown = services.shown.get(0);
    assertThat(shown).contains(advice.text(), "epochwatch accept ROOF", LINK).doesNotContain("?");
    // ntfy alone shows text as it is.
    assertThat(shown.contains("<!channel>") || shown.contains("@all"))
        .isEqualTo(format == MessageFormat.NTFY);
  }

  @Test
  void aCriticalAlertRingsLoudestAndOpensTheStation() throws InterruptedException {
    send(MessageFormat.NTFY, "It is down.", null);

    assertThat(services.shown)
        .containsExactly("Zürich is down (priority 5, click " + LINK + ")\nIt is down.\n" + LINK);
  }

  @ParameterizedTest
  @EnumSource(names = {"DISCORD", "TEAMS", "GOOGLE_CHAT"})
  void ourOwnJsonIsNotCalledDeliveredWhereItShowsNothing(MessageFormat format) throws IOException {
    Cli cli = test("{url: '%s'}".formatted(services.url(format)));

    assertThat(services.shown).isEmpty();
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.out()).isEmpty();
    assertThat(cli.err()).contains("set 'format: " + format.key() + "'").doesNotContain("secret");
  }

  private DeliveryFailure send(MessageFormat format, String text, Advice advice)
      throws InterruptedException {
    Endpoint endpoint =
        new Endpoint(ServiceAddress.parse(services.url(format), List.of("http")), null, null);
    return Channel.to(new Destination.Webhook(endpoint, format, null))
        .send(
            new Message(
                "Zürich is down",
                text,
                advice,
                LINK,
                Message.State.FIRING,
                Severity.CRITICAL,
                JsonNodeFactory.instance.objectNode()));
  }

  private Cli test(String entry) throws IOException {
    Path file = Files.writeString(folder.resolve("net.yaml"), "notify: [" + entry + "]");
    return Cli.run("notify", "--config", file);
  }
}
