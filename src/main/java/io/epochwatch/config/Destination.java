package io.epochwatch.config;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where one entry of the configuration's {@code notify} list sends its alerts: to a webhook, or by
 * e-mail.
 */
public sealed interface Destination {
  Endpoint endpoint();

  /**
   * An address that gets each message as an HTTP POST.
   *
   * @param likelyFormat the format that the address plainly belongs to, if that is another one
   */
  record Webhook(Endpoint endpoint, MessageFormat format, @Nullable MessageFormat likelyFormat)
      implements Destination {
    static Webhook read(YamlMapping given, Endpoint endpoint) {
      for (String key : Mail.KEYS) {
        if (given.has(key)) {
          throw given.require(key).refuse(key + " is for e-mail, whose url begins with smtp://");
        }
      }
      ServiceAddress address = endpoint.address();
      MessageFormat stated = given.get("format", value -> value.choice(MessageFormat.class));
      MessageFormat format = stated == null ? MessageFormat.JSON : stated;
      MessageFormat suggested = MessageFormat.suggestedBy(address);
      // Whoever writes 'format: json' may have an adapter behind an address of any shape.
      boolean fits = suggested == null || suggested == format || stated == MessageFormat.JSON;
      if (fits && format == MessageFormat.TELEGRAM && address.parameter("chat_id") == null) {
        throw Endpoint.placeOfUrl(given)
            .refuse("a Telegram address must end with /sendMessage?chat_id=ID");
      } else if (fits && format == MessageFormat.NTFY && address.path().length() < 2) {
        throw Endpoint.placeOfUrl(given).refuse("an ntfy address must end with /TOPIC");
      }
      return new Webhook(endpoint, format, fits ? null : suggested);
    }

    /** Says that the address belongs to another format; null if it does not. */
    public @Nullable String formatWarning() {
      return likelyFormat == null
          ? null
          : "its address looks like one for %s, but its format is %s; set 'format: %s'"
              .formatted(likelyFormat.service(), format.key(), likelyFormat.key());
    }
  }

  /**
   * An SMTP server, and the addresses that it is to send each message to.
   *
   * @param tls whether the connection is encrypted: from the start for {@code smtps://}, and by
   *     STARTTLS for {@code smtp://}
   */
  record Mail(Endpoint endpoint, boolean tls, String from, List<String> to) implements Destination {
    static final List<String> KEYS = List.of("to", "from", "tls");

    private static final Pattern MAILBOX =
        Pattern.compile("[\\w!#$%&'*+/=?^`{|}~.-]{1,64}@[A-Za-z0-9.-]{1,255}");

    static Mail read(YamlMapping given, Endpoint server) {
      if (given.has("format")) {
        throw given.require("format").refuse("e-mail has no format; leave the key out");
      }
      ServiceAddress address = server.address();
      boolean tls = given.get("tls", YamlValue::flag, true);
      if (!tls && address.scheme().equals("smtps")) {
        throw given.require("tls").refuse("smtps:// always uses TLS; write smtp://");
      } else if (!tls && address.login() != null && !address.isThisMachine()) {
        throw given.require("tls").refuse("a password is not sent to another machine without TLS");
      }
      List<String> to = given.require("to").list().stream().map(Mail::mailbox).toList();
      if (to.isEmpty()) {
        throw given.require("to").refuse("to is empty");
      }
      return new Mail(server, tls, mailbox(given.require("from")), to);
    }

    private static String mailbox(YamlValue value) {
      if (!MAILBOX.matcher(value.text()).matches()) {
        throw value.expected(
            value.key().equals("to")
                ? "an e-mail address, or a list such as [ann@example.org, bob@example.org]"
                : "an e-mail address such as monitor@example.org");
      }
      return value.text();
    }
  }
}
