package io.epochwatch.kafka;

import io.epochwatch.failure.UnavailableException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Waits until DNS knows one of a cluster's bootstrap servers. Kafka's clients refuse to start
 * before that, and under Compose or Kubernetes a broker gets its name only once it is running.
 */
public final class BootstrapNames {
  private static final Logger LOG = LoggerFactory.getLogger(BootstrapNames.class);
  private static final long RETRY_MILLIS = 1_000;
  private static final int TRIES_PER_WARNING = 60;

  private BootstrapNames() {}

  /**
   * Waits without a limit, and logs why. A broker whose name has only just appeared is still
   * starting, so its first answer is awaited too. A malformed address is left for the client to
   * refuse.
   */
  public static void await(KafkaSettings settings) throws InterruptedException {
    List<String> hosts =
        Stream.of(settings.servers().split(",", -1))
            .map(server -> Utils.getHost(server.strip()))
            .filter(Objects::nonNull)
            .toList();
    long tries = 0;
    while (!hosts.isEmpty() && hosts.stream().noneMatch(BootstrapNames::resolves)) {
      if (tries++ % TRIES_PER_WARNING == 0) {
        LOG.warn("waiting for Kafka at {}, whose name does not resolve yet", settings.servers());
      }
      Thread.sleep(RETRY_MILLIS);
    }
    while (tries > 0 && !answers(settings)) {
      LOG.warn("waiting for Kafka at {}, which does not answer yet", settings.servers());
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private static boolean answers(KafkaSettings settings) {
    try {
      ClusterAdmin.id(settings);
      return true;
    } catch (UnavailableException e) {
      if (e.getCause() != null && KafkaFailure.isTransient(e.getCause())) {
        return false;
      }
      throw e;
    }
  }

  private static boolean resolves(String host) {
    try {
      return InetAddress.getAllByName(host).length > 0;
    } catch (UnknownHostException e) {
      return false;
    }
  }
}
