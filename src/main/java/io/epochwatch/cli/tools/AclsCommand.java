package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.RequiredAcl;
import io.epochwatch.kafka.Role;
import io.epochwatch.output.ExitStatus;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.internals.SecurityUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code acls} command. It prints the Kafka ACLs that Epochwatch's roles need, as arguments for
 * {@code kafka-acls.sh}.
 */
@Command(
    name = "acls",
    sortOptions = false,
    description = {
      "List the ACLs that roles need, one resource a line, as arguments of Kafka's kafka-acls.sh.",
      "It does not connect to Kafka."
    },
    footer = {
      "",
      "Example:",
      "  epochwatch acls process | xargs -L 1 kafka-acls.sh \\",
      "    --bootstrap-server kafka:9092 --add --allow-principal User:gnss"
    })
public final class AclsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "ingest|process|serve|tools|settle",
      description =
          "'tools' stands for tail, report, accept and silence. The default is all but settle, which is"
              + " enough for run.")
  private List<Role> roles = new ArrayList<>();

  @Option(
      names = "--existing-topics",
      description = "Leave out the rights to create the topics and to change their retention.")
  private boolean existingTopics;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() {
    Config config = Config.loadWithoutSources(kafka.config);
    KafkaSettings settings = kafka.settings("", config.kafka());
    Map<ResourcePattern, Set<AclOperation>> all = new LinkedHashMap<>();
    for (Role role : roles.isEmpty() ? EnumSet.complementOf(EnumSet.of(Role.SETTLE)) : roles) {
      for (RequiredAcl rights :
          RequiredAcl.of(role, settings, config.ingest().group(), !existingTopics)) {
        all.computeIfAbsent(rights.resource(), unused -> EnumSet.noneOf(AclOperation.class))
            .addAll(rights.operations());
      }
    }
    all.forEach(
        (resource, operations) ->
            spec.commandLine().getOut().println(arguments(resource) + arguments(operations)));
    return ExitStatus.DONE;
  }

  private static String arguments(ResourcePattern resource) {
    // Only the name of the ingesters' group is free text.
    String name =
        resource.name().matches("[\\w.-]+")
            ? resource.name()
            : "'" + resource.name().replace("'", "'\\''") + "'";
    String kind =
        switch (resource.resourceType()) {
          case TOPIC -> "--topic " + name;
          case GROUP -> "--group " + name;
          case TRANSACTIONAL_ID -> "--transactional-id " + name;
          case CLUSTER -> "--cluster";
          default -> throw new AssertionError(resource);
        };
    return kind
        + (resource.patternType() == PatternType.PREFIXED
            ? " --resource-pattern-type prefixed"
            : "");
  }

  private static String arguments(Set<AclOperation> operations) {
    return operations.stream()
        .map(each -> " --operation " + SecurityUtils.operationName(each))
        .collect(Collectors.joining());
  }
}
