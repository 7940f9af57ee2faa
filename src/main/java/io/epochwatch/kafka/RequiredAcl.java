package io.epochwatch.kafka;

import static org.apache.kafka.common.acl.AclOperation.ALTER;
import static org.apache.kafka.common.acl.AclOperation.ALTER_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.internals.Topic.GROUP_METADATA_TOPIC_NAME;
import static org.apache.kafka.common.internals.Topic.TRANSACTION_STATE_TOPIC_NAME;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.Resource;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * The operations that a role must be allowed on one Kafka resource. {@code epochwatch acls} prints
 * them. They are derived from the declarations in {@link Topic} and {@link StreamsApplication}.
 */
public record RequiredAcl(ResourcePattern resource, Set<AclOperation> operations) {
  /**
   * Lists all ACLs that a role needs.
   *
   * @param ingestGroup the ingesters' consumer group, without the prefix
   * @param managesTopics whether the role may create topics and change their retention
   */
  public static List<RequiredAcl> of(
      Role role, KafkaSettings settings, String ingestGroup, boolean managesTopics) {
    if (role == Role.SETTLE) {
      return forTransactionRepair(settings);
    }
    boolean isTool = role == Role.TOOLS;
    List<RequiredAcl> acls = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      Set<AclOperation> operations = EnumSet.noneOf(AclOperation.class);
      if (topic.users.readers().contains(role)) {
        operations.add(READ);
      }
      if (topic.users.writers().contains(role)) {
        operations.add(WRITE);
      }
      if (!isTool) {
        // Whichever role starts first makes or checks all topics.
        operations.addAll(List.of(DESCRIBE, DESCRIBE_CONFIGS));
        operations.addAll(managesTopics ? List.of(CREATE, ALTER_CONFIGS) : List.of());
      }
      if (!operations.isEmpty()) {
        acls.add(new RequiredAcl(named(ResourceType.TOPIC, settings.name(topic)), operations));
      }
    }
    if (managesTopics && !isTool) {
      acls.add(
          new RequiredAcl(
              named(ResourceType.CLUSTER, Resource.CLUSTER_NAME), Set.of(DESCRIBE_CONFIGS)));
    }
    if (role == Role.INGEST) {
      acls.add(
          new RequiredAcl(named(ResourceType.GROUP, settings.group(ingestGroup)), Set.of(READ)));
    } else if (role == Role.SERVE) {
      acls.add(
          new RequiredAcl(
              named(ResourceType.GROUP, settings.group(Topic.NOTIFY_GROUP)), Set.of(READ)));
    }
    for (StreamsApplication application : StreamsApplication.values()) {
      String id = settings.id(application);
      if (role == Role.PROCESS) {
        acls.add(new RequiredAcl(named(ResourceType.GROUP, id), Set.of(READ)));
        acls.add(
            new RequiredAcl(
                new ResourcePattern(ResourceType.TRANSACTIONAL_ID, id + "-", PatternType.PREFIXED),
                Set.of(WRITE)));
      } else if (role == Role.SERVE) {
        acls.add(new RequiredAcl(named(ResourceType.GROUP, id), Set.of(DESCRIBE)));
      }
    }
    return acls;
  }

  /** The ACLs for finding open transactions, reading their decisions and writing their markers. */
  private static List<RequiredAcl> forTransactionRepair(KafkaSettings settings) {
    List<RequiredAcl> acls = new ArrayList<>();
    acls.add(
        new RequiredAcl(named(ResourceType.TOPIC, settings.name(Topic.EPOCHS)), Set.of(DESCRIBE)));
    Stream.concat(
            Stream.of(Topic.values()).filter(Topic::isTransactional).map(settings::name),
            Stream.of(GROUP_METADATA_TOPIC_NAME, TRANSACTION_STATE_TOPIC_NAME))
        .forEach(
            topic -> acls.add(new RequiredAcl(named(ResourceType.TOPIC, topic), Set.of(READ))));
    acls.add(new RequiredAcl(named(ResourceType.CLUSTER, Resource.CLUSTER_NAME), Set.of(ALTER)));
    return acls;
  }

  private static ResourcePattern named(ResourceType type, String name) {
    return new ResourcePattern(type, name, PatternType.LITERAL);
  }
}
