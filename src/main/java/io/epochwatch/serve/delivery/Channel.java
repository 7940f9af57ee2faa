package io.epochwatch.serve.delivery;

import io.epochwatch.config.Destination;
import org.jspecify.annotations.Nullable;

/**
 * Delivers notifications to one configured webhook or mailbox (a {@link Destination}). Creating one
 * makes no connection.
 */
public sealed interface Channel permits WebhookChannel, MailChannel {
  /**
   * Creates the channel for a destination.
   *
   * @throws BadInputException if its certificates cannot be read
   */
  static Channel to(Destination destination) {
    return destination instanceof Destination.Mail mail
        ? new MailChannel(mail)
        : new WebhookChannel((Destination.Webhook) destination);
  }

  /** Sends a message. Returns null if the receiver accepted it, and otherwise the reason. */
  @Nullable DeliveryFailure send(Message message) throws InterruptedException;
}
