package io.epochwatch.cli.tools;

import io.epochwatch.config.Config;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.serve.notify.DeliveryFailure;
import io.epochwatch.serve.notify.WebhookClient;
import io.epochwatch.serve.notify.WebhookMessage;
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
 * The {@code notify} command. It posts a test message to each webhook in a configuration, and says
 * why if one is not delivered.
 */
@Command(
    name = "notify",
    sortOptions = false,
    description = {
      "Send a test message to each notify entry of a configuration.",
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
    List<NotifyEntry> entries = Config.loadWithoutSources(file, proxy).notifications().entries();
    List<String> names = entries.stream().map(NotifyEntry::name).toList();
    if (entries.isEmpty()) {
      throw new BadInputException(file + " has no notify entry");
    } else if (!names.containsAll(chosen)) {
      // The argument is not quoted back, because it may be a webhook's secret address.
      throw new BadInputException("no such notify entry; there are " + String.join(", ", names));
    }
    int status = ExitStatus.DONE;
    for (NotifyEntry entry : entries) {
      if (chosen.isEmpty() || chosen.contains(entry.name())) {
        DeliveryFailure failure =
            new WebhookClient(entry).post(WebhookMessage.test(entry, System.currentTimeMillis()));
        if (failure == null) {
          spec.commandLine().getOut().println("notify entry " + entry.name() + ": delivered");
        } else {
          spec.commandLine()
              .getErr()
              .println("epochwatch: notify entry " + entry.name() + ": " + failure.cause());
          status = ExitStatus.BAD_INPUT;
        }
      }
    }
    return status;
  }
}
