package io.epochwatch.kafka;

import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;

/** Puts questions to a cluster, and words its failures. */
public final class Cluster {
  static final int TIMEOUT_MILLIS = 20_000;

  interface Question<T> {
    T ask(Admin admin) throws ExecutionException, InterruptedException;
  }

  private Cluster() {}

  public static String id(KafkaSettings settings) {
    return ask(settings, admin -> admin.describeCluster().clusterId().get());
  }

  static Admin admin(KafkaSettings settings) {
    return Admin.create(
        settings.client(
            Map.of(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS)));
  }

  static <T> T ask(KafkaSettings settings, Question<T> question) {
    try (Admin admin = admin(settings)) {
      return question.ask(admin);
    } catch (ExecutionException | KafkaException e) {
      throw KafkaFailure.of(settings, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw KafkaFailure.of(settings, e);
    }
  }
}
