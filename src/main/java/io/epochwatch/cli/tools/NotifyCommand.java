package io.epochwatch.cli.tools;

import io.epochwatch.config.Config;
import io.epochwatch.config.Destination;
import io.epochwatch.config.MessageFormat;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.NotifySettings;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.delivery.DeliveryFailure;
import io.epochwatch.serve.delivery.EndpointClient;
import io.epochwatch.serve.notify.Messages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code notify} command. It sends a test message to each webhook and mailbox in a
 * configuration's {@code notify} list, and says why if one is not delivered.
 */
@Command(
    name = "notify",
    sortOptions = false,
    description = {
      "Send a test message to each notify entry of a configuration, and call its heartbeat.",
      "It needs no running monitor. The exit status is 2 if any message did not arrive."
    },
    footer = {"", "Example:", "  epochwatch notify --config network.yaml"})
public final class NotifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "ENTRY",
      description = "Try only this entry: its name, or its number if it has none.")
  private List<String> chosen = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      required = true,
      description = "The YAML configuration.")
  private @Nullable Path file;

  @Option(
      names = "--proxy",
      paramLabel = "URL",
      description = "Replaces the configuration's proxy, as it does for run.")
  private @Nullable String proxy;

  @Override
  public Integer call() throws InterruptedException {
    NotifySettings settings = NotifySettings.of(Config.loadWithoutSources(file, proxy));
    List<NotifyEntry> entries = settings.entries();
    List<String> names = entries.stream().map(NotifyEntry::name).toList();
    if (entries.isEmpty() && settings.heartbeat() == null) {
      throw new BadInputException(file + " has no notify entry");
    } else if (!names.containsAll(chosen)) {
      // The argument is not quoted back, because it may be a webhook's secret address.
      throw new BadInputException("no such notify entry; there are " + String.join(", ", names));
    }
    boolean allArrived = true;
    for (NotifyEntry entry : entries) {
      if (chosen.isEmpty() || chosen.contains(entry.name())) {
        allArrived &= test(entry, settings.publicUrl());
      }
    }
    if (chosen.isEmpty() && settings.heartbeat() != null) {
      allArrived &= report("heartbeat", new EndpointClient(settings.heartbeat()).get());
    }
    return allArrived ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private boolean test(NotifyEntry entry, @Nullable String publicUrl) throws InterruptedException {
    String subject = "notify entry " + entry.name();
    DeliveryFailure failure =
        Channel.to(entry.destination())
            .send(Messages.test(entry, publicUrl, System.currentTimeMillis()));
    if (entry.destination() instanceof Destination.Webhook hook && hook.likelyFormat() != null) {
      complain(subject, "warning: " + hook.formatWarning());
      if (failure == null && hook.likelyFormat() == MessageFormat.TEAMS) {
        complain(subject, "the message was accepted, but Teams shows nothing in this format");
        return false;
      }
    }
    return report(subject, failure);
  }

  private boolean report(String subject, @Nullable DeliveryFailure failure) {
    if (failure == null) {
      spec.commandLine().getOut().println(subject + ": delivered");
    } else {
      complain(subject, failure.cause());
    }
    return failure == null;
  }

  private void complain(String subject, String text) {
    spec.commandLine().getErr().println("epochwatch: " + subject + ": " + text);
  }
}
