package io.epochwatch.serve.delivery;

import java.time.Duration;

/**
 * Why a message was not delivered. The sender decides from it when to try again.
 *
 * @param cause a description in our own words, because a library's or the receiver's message may
 *     quote the secret address
 * @param messageRejected whether the webhook rejected this particular message, and may accept
 *     others
 * @param retryAfter the wait that the webhook asked for; zero if it asked for none
 */
public record DeliveryFailure(String cause, boolean messageRejected, Duration retryAfter) {
  static DeliveryFailure of(String cause) {
    return new DeliveryFailure(cause, false, Duration.ZERO);
  }
}
