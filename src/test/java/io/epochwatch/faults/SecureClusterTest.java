package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.kafka.broker.KraftNode;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every role against a broker that requires TLS and SASL. */
class SecureClusterTest {
  private static final String PASSWORD = "kafka-s3cret";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"monitor\""
          + " password=\"%s\" user_monitor=\"%s\";";

  @TempDir Path directory;

  @Test
  void everyRoleWorksOverTlsAndSaslAndAWrongPasswordIsOneLine() throws Exception {
    int port = Tools.freePort();
    Map<String, String> broker =
        BrokerCluster.properties(0, "SASL_SSL", port, List.of(Tools.freePort()));
    broker.putAll(trust());
    broker.putAll(
        Map.of(
            "ssl.keystore.location",
            store().toString(),
            "ssl.keystore.password",
            PASSWORD,
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.sasl_ssl.plain.sasl.jaas.config",
            LOGIN.formatted(PASSWORD, PASSWORD)));
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Tools.run(
        new ProcessBuilder(
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "SAN=dns:localhost",
            "-keystore",
            store().toString(),
            "-storepass",
            PASSWORD));
    KraftNode node =
        KraftNode.start(directory.resolve("logs"), Uuid.randomUuid().toString(), broker);
    try (node;
        LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(2));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      Path right = config(port, PASSWORD);
      try (Monitor monitor = Monitor.start(directory, "run", caster.url("*"), "--config", right)) {
        FaultSuite.awaitLong().until(() -> monitor.metric("gnss_epochs_total") > 0);
        assertThat(Cli.run("tail", "events", "--no-follow", "--config", right).out())
            .contains("\"type\":\"link\"");
        assertThat(monitor.output() + monitor.get("/metrics")).doesNotContain(PASSWORD);
      }
      Cli refused = Cli.run("tail", "events", "--config", config(port, "wrong-s3cret"));
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err())
          .hasLineCount(1)
          .contains("Authentication failed")
          .doesNotContain("s3cret");
    }
  }

  private Path store() {
    return directory.resolve("broker.p12");
  }

  private Map<String, String> trust() {
    return Map.of(
        "ssl.truststore.location", store().toString(), "ssl.truststore.password", PASSWORD);
  }

  private Path config(int port, String password) throws IOException {
    Map<String, String> client = new HashMap<>(trust());
    client.put("security.protocol", "SASL_SSL");
    client.put("sasl.mechanism", "PLAIN");
    client.put("sasl.jaas.config", LOGIN.formatted(password, password));
    Map<String, Object> kafka =
        Map.of("servers", "localhost:" + port, "partitions", 1, "properties", client);
    Path file = Files.createTempFile(directory, "monitor", ".yaml");
    new ObjectMapper().writeValue(file.toFile(), Map.of("kafka", kafka));
    return file;
  }
}
