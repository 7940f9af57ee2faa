package io.epochwatch.faults;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Tools;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.broker.KraftNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.Resource;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.internals.SecurityUtils;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** A broker in this JVM that enforces ACLs, and refuses settings as managed services do. */
public final class ManagedCluster implements AutoCloseable {
  static final Set<String> REFUSED = Set.of("segment.bytes", "segment.ms", "min.insync.replicas");

  /** Each refusal of a right that a client has really asked for. */
  static final Set<String> DENIED = ConcurrentHashMap.newKeySet();

  private static final List<String> USERS =
      List.of("admin", "ingest", "process", "serve", "tools", "lacking", "settle");
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"s3cret\"%s;";

  /** Kafka's standard authorizer, which also records each denial in {@link #DENIED}. */
  public static final class RecordingAuthorizer extends StandardAuthorizer {
    @Override
    public List<AuthorizationResult> authorize(
        AuthorizableRequestContext context, List<Action> actions) {
      List<AuthorizationResult> results = super.authorize(context, actions);
      for (int i = 0; i < actions.size(); i++) {
        Action action = actions.get(i);
        if (results.get(i) == AuthorizationResult.DENIED && action.logIfDenied()) {
          DENIED.add(
              context.principal()
                  + " "
                  + action.operation()
                  + " "
                  + action.resourcePattern().name());
        }
      }
      return results;
    }
  }

  /** Refuses the keys in {@link #REFUSED}. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (!topic.topic().startsWith("__")
          && !Collections.disjoint(topic.configs().keySet(), REFUSED)) {
        throw new PolicyViolationException("Config property is not allowed");
      }
    }

    @Override
    public void configure(Map<String, ?> unused) {}

    @Override
    public void close() {}
  }

  final Admin admin;

  private final Path directory;
  private final String servers;
  private final KraftNode node;

  ManagedCluster(Path directory) throws IOException {
    this.directory = directory;
    int port = Tools.freePort();
    servers = "localhost:" + port;
    Map<String, String> broker =
        BrokerCluster.properties(0, "SASL_PLAINTEXT", port, List.of(Tools.freePort()));
    String users =
        USERS.stream().map(user -> " user_" + user + "=\"s3cret\"").collect(Collectors.joining());
    broker.putAll(
        Map.of(
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.sasl_plaintext.plain.sasl.jaas.config",
            LOGIN.formatted("admin", users),
            "log.initial.task.delay.ms",
            "0",
            "log.retention.check.interval.ms",
            "500",
            "authorizer.class.name",
            RecordingAuthorizer.class.getName(),
            // The controller's listener has no login.
            "super.users",
            "User:admin;User:ANONYMOUS",
            "create.topic.policy.class.name",
            Policy.class.getName()));
    node = KraftNode.start(directory.resolve("logs"), BrokerCluster.CLUSTER_ID, broker);
    admin = Admin.create(settings("admin", "").client(Map.of()));
  }

  KafkaSettings settings(String user, String prefix) {
    return new KafkaSettings(servers, prefix, login(user), null, null, null, null);
  }

  /** Writes a configuration with which a command logs in as that user. */
  Path config(String user, String prefix) throws IOException {
    return config(user, prefix, Map.of());
  }

  Path config(String user, String prefix, Map<String, Object> otherSections) throws IOException {
    Path file = directory.resolve(user + ".yaml");
    Map<String, Object> kafka =
        Map.of("servers", servers, "prefix", prefix, "partitions", 2, "properties", login(user));
    Map<String, Object> sections = new HashMap<>(otherSections);
    sections.put("kafka", kafka);
    new ObjectMapper().writeValue(file.toFile(), sections);
    return file;
  }

  /** Grants what lines of {@code epochwatch acls} say, as {@code kafka-acls.sh} would. */
  void grant(String user, List<String> lines) throws Exception {
    List<AclBinding> bindings = new ArrayList<>();
    for (String line : lines) {
      String[] words = line.split(" ", -1);
      ResourceType type = ResourceType.fromString(words[0].substring(2).replace('-', '_'));
      ResourcePattern resource =
          new ResourcePattern(
              type,
              type == ResourceType.CLUSTER ? Resource.CLUSTER_NAME : words[1],
              line.contains("--resource-pattern-type prefixed")
                  ? PatternType.PREFIXED
                  : PatternType.LITERAL);
      Pattern.compile("--operation (\\w+)")
          .matcher(line)
          .results()
          .map(found -> SecurityUtils.operation(found.group(1)))
          .map(
              operation ->
                  new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW))
          .forEach(entry -> bindings.add(new AclBinding(resource, entry)));
    }
    admin.createAcls(bindings).all().get();
    FaultSuite.awaitLong()
        .until(
            () ->
                admin
                        .describeAcls(bindings.get(bindings.size() - 1).toFilter())
                        .values()
                        .get()
                        .size()
                    == 1);
  }

  /** Makes every open transaction look as if its coordinator had forgotten it. */
  void emptyTheCoordinatorsLog() throws Exception {
    String log = "__transaction_state";
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, log);
    List<AlterConfigOp> expire =
        Stream.of(new ConfigEntry("cleanup.policy", "delete"), new ConfigEntry("retention.ms", "1"))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    admin.incrementalAlterConfigs(Map.of(topic, expire)).all().get();
    for (var each :
        admin.describeTopics(List.of(log)).allTopicNames().get().get(log).partitions()) {
      TopicPartition partition = new TopicPartition(log, each.partition());
      FaultSuite.awaitLong()
          .until(
              () ->
                  offset(partition, OffsetSpec.earliest())
                      == offset(partition, OffsetSpec.latest()));
    }
  }

  private long offset(TopicPartition partition, OffsetSpec which) throws Exception {
    return admin.listOffsets(Map.of(partition, which)).partitionResult(partition).get().offset();
  }

  private static Map<String, String> login(String user) {
    return Map.of(
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        LOGIN.formatted(user, ""));
  }

  @Override
  public void close() {
    admin.close();
    node.close();
  }
}
