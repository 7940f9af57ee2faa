package io.epochwatch.cli.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.EpochJson;
import io.epochwatch.kafka.Feed;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationRecordSerde;
import io.epochwatch.kafka.Topics;
import io.epochwatch.output.ExitStatus;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints a topic as JSON lines. */
@Command(
    name = "tail",
    sortOptions = false,
    description = "Print a running monitor's events, statuses or epochs, one JSON object a line.",
    footer = {"", "Example:", "  epochwatch tail events --from-start --no-follow --station WTZR"})
public final class TailCommand implements Callable<Integer> {
  private enum Kind {
    events,
    status,
    epochs
  }

  /** Of each partition. A transaction's marker takes an offset too. */
  private static final int RECENT_OFFSETS = 10;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "events|status|epochs", description = "What to print.")
  private Kind kind = Kind.events;

  @Option(
      names = "--station",
      paramLabel = "NAME",
      description = "Only this station; * and ? are wildcards. Repeatable.")
  private List<String> stations = new ArrayList<>();

  @Option(names = "--from-start", description = "All that Kafka holds, not only the last few.")
  private boolean fromStart;

  @Option(names = "--no-follow", description = "Stop at the present end of the topic.")
  private boolean noFollow;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  /** Until the feed has caught up, the latest status of each station. */
  private final Map<String, String> latest = new TreeMap<>();

  private boolean holding;

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.visitor(kafkaPort.port());
    Topics.requirePresent(settings);
    String topic =
        switch (kind) {
          case events -> Topics.EVENTS;
          case status -> Topics.STATUS;
          case epochs -> Topics.EPOCHS;
        };
    holding = kind == Kind.status && !fromStart;
    long back = fromStart || holding ? Feed.ALL : RECENT_OFFSETS;
    PrintWriter out = spec.commandLine().getOut();
    try (Feed feed = Feed.follow(settings, topic, back, records -> records.forEach(this::take))) {
      while (!(noFollow && feed.isCaughtUp()) && !out.checkError()) {
        if (!noFollow && feed.isCaughtUp()) {
          release();
        }
        Thread.sleep(100);
      }
    }
    release();
    return ExitStatus.DONE;
  }

  private synchronized void release() {
    holding = false;
    latest.values().forEach(spec.commandLine().getOut()::println);
    latest.clear();
  }

  private synchronized void take(ConsumerRecord<String, byte[]> record) {
    String station = String.valueOf(record.key());
    if (!stations.isEmpty()
        && stations.stream().noneMatch(wanted -> MountpointPatterns.matches(wanted, station))) {
      return;
    }
    String line = record.value() == null ? null : line(station, record);
    if (line == null) {
      latest.remove(station);
    } else if (holding) {
      latest.put(station, line);
    } else {
      spec.commandLine().getOut().println(line);
    }
  }

  private @Nullable String line(String station, ConsumerRecord<String, byte[]> record) {
    if (kind != Kind.epochs) {
      return new String(record.value(), UTF_8);
    }
    try {
      return StationRecordSerde.fromBytes(record.value()) instanceof Epoch epoch
          ? EpochJson.of(station, epoch)
          : null;
    } catch (KafkaException e) {
      spec.commandLine()
          .getErr()
          .printf(
              "epochwatch: %s-%d offset %d was skipped: %s%n",
              record.topic(), record.partition(), record.offset(), e.getMessage());
      return null;
    }
  }
}
