package io.epochwatch.kafka;

import io.epochwatch.failure.UnavailableException;
import java.nio.file.NoSuchFileException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Turns an exception of a Kafka client into a one-line message for the operator. The message names
 * the cluster and the root cause, and never contains a password.
 */
public final class KafkaFailure {
  private static final String SECRET_KEYS = ".*(password|secret|jaas|\\.key$).*";

  private KafkaFailure() {}

  public static UnavailableException of(KafkaSettings settings, Throwable failure) {
    return new UnavailableException(
        "Kafka at " + settings.servers() + ": " + cause(settings, failure), failure);
  }

  /** Whether the same request may well succeed in a moment, as after an outage. */
  public static boolean isTransient(Throwable failure) {
    return failure instanceof RetriableException
        || failure.getCause() instanceof RetriableException;
  }

  private static String cause(KafkaSettings settings, Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof AuthenticationException)) {
      root = root.getCause();
    }
    if (root instanceof TimeoutException) {
      return "no answer; check the address, and security.protocol under kafka.properties";
    }
    String message = root.getMessage() == null ? root.toString() : root.getMessage();
    if (message.contains("JAAS config")) {
      // The parser quotes the word at which it stopped, which may be the password.
      return "sasl.jaas.config is not valid";
    }
    for (var property : settings.clientProperties().entrySet()) {
      if (property.getKey().matches(SECRET_KEYS) && !property.getValue().isEmpty()) {
        message = message.replace(property.getValue(), "***");
      }
    }
    return (root instanceof NoSuchFileException ? "no such file " : "")
        + message.lines().findFirst().orElse("")
        + (root instanceof AuthorizationException
            ? " ('epochwatch acls' lists the rights that each role needs)"
            : "");
  }
}
