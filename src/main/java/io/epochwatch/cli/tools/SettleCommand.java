package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import io.epochwatch.output.ExitStatus;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The {@code settle} command. It finishes the processors' hanging Kafka transactions, which hide
 * all later records of their partitions from consumers.
 */
@Command(
    name = "settle",
    sortOptions = false,
    description = {
      "Finish the processors' hanging transactions, which Kafka has left open for good.",
      "Each is committed or aborted as its coordinator had decided. Running transactions, and those of other"
          + " programs, are left alone. 'epochwatch acls settle' lists the rights that it needs.",
      "It needs transaction.version 2, from Kafka 4.0. On an older cluster it names the transactions,"
          + " writes nothing and ends with status 2."
    })
public final class SettleCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.ofRunningMonitor(kafkaPort.port());
    PrintWriter out = spec.commandLine().getOut();
    AtomicBoolean any = new AtomicBoolean();
    Consumer<String> report =
        sentence -> {
          any.set(true);
          out.println(sentence + ".");
        };
    try (HangingTransactionRepair repair =
        new HangingTransactionRepair(settings, HangingTransactionRepair.Scope.OWN, report)) {
      repair.repairNow();
      if (repair.hasLeftAnyOpen()) {
        return ExitStatus.BAD_INPUT;
      }
    }
    if (!any.get()) {
      out.println("No transaction has been left open.");
    }
    return ExitStatus.DONE;
  }
}
