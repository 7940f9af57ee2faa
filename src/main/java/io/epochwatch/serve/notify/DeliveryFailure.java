package io.epochwatch.serve.notify;

import java.time.Duration;

/**
 * Why a message did not arrive.
 *
 * @param cause in our own words, since a library's or a receiver's may quote the address
 * @param ofMessage whether the receiver objects to this message, and may take another
 * @param pause that the receiver has asked for; zero if none
 */
public record DeliveryFailure(String cause, boolean ofMessage, Duration pause) {
  static DeliveryFailure of(String cause) {
    return new DeliveryFailure(cause, false, Duration.ZERO);
  }
}
