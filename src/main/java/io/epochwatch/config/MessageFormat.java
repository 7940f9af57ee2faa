package io.epochwatch.config;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The formats of the body that is posted to a webhook: Epochwatch's own JSON, or the one that a
 * service such as Telegram, Discord or Teams demands.
 */
public enum MessageFormat {
  /** Our own JSON, whose field {@code text} Slack and Mattermost show. */
  JSON("Slack", "/services/T\\w+/B\\w+/\\w+|/api(/v\\d+)?/webhooks/\\d+/[^/]+/slack"),
  NTFY("ntfy", null),
  TELEGRAM("Telegram", "(?i)/bot\\d+(:|%3A)[\\w-]+/sendMessage"),
  DISCORD("Discord", "/api(/v\\d+)?/webhooks/\\d+/[^/]+"),
  TEAMS("Teams", ".*/workflows/\\w+/triggers/manual/paths/invoke|/webhookb2/.*"),
  GOOGLE_CHAT("Google Chat", "/v1/spaces/[^/]+/messages");

  private final String service;
  private final @Nullable Pattern usualPath;

  MessageFormat(String service, @Nullable String usualPath) {
    this.service = service;
    this.usualPath = usualPath == null ? null : Pattern.compile(usualPath);
  }

  /** Returns the format that an address plainly belongs to, or null if it could be any. */
  static @Nullable MessageFormat suggestedBy(ServiceAddress address) {
    for (MessageFormat format : values()) {
      if (format.usualPath != null && format.usualPath.matcher(address.path()).matches()) {
        return format;
      }
    }
    if (!address.host().startsWith("ntfy.")) {
      return null;
    }
    // With a template, ntfy takes its message from the fields of our JSON.
    return address.parameter("template") == null && address.parameter("tpl") == null ? NTFY : JSON;
  }

  /** The value of {@code format} in the configuration, such as {@code google-chat}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The service whose addresses suggest this format. */
  String service() {
    return service;
  }
}
