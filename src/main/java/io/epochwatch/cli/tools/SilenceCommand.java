package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StatusFollower;
import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.kafka.silence.SilenceTopic;
import io.epochwatch.kafka.silence.Silences;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.text.Durations;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code silence} command. It starts, ends and lists the spans of time in which a running
 * monitor holds back the alerts of some stations.
 */
@Command(
    name = "silence",
    sortOptions = false,
    description = {
      "Hold back the alerts of stations during planned work.",
      "Checks and events go on, and what is still wrong when the silence ends is sent then. Without"
          + " --for or --end, it lists the silences."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch silence ROOF 'DE*' --for 2h --reason 'New antenna'",
      "  epochwatch silence ROOF --end",
      "  epochwatch silence"
    })
public final class SilenceCommand implements Callable<Integer> {
  /** A silence must end before the topic forgets it. */
  private static final Duration LONGEST = Duration.ofDays(365);

  private static final int MAX_REASON_LENGTH = 200;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "STATION",
      description = "A name, or a pattern such as 'DE*' for the stations that match it now.")
  private List<String> patterns = new ArrayList<>();

  @Option(
      names = "--for",
      paramLabel = "TIME",
      description = "How long from now, such as 30m, 2h or 7d. It replaces an earlier silence.")
  private @Nullable String length;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why, for the status page and the history.")
  private @Nullable String reason;

  @Option(names = "--end", description = "End the stations' silences now.")
  private boolean end;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Override
  public Integer call() throws InterruptedException {
    Duration duration = checkOptions();
    patterns.replaceAll(pattern -> Normalizer.normalize(pattern, Normalizer.Form.NFC));
    KafkaSettings settings = kafka.ofRunningMonitor(kafkaPort.port());
    Silences stored = SilenceTopic.read(settings);
    PrintWriter out = spec.commandLine().getOut();
    if (duration != null) {
      start(settings, stored, duration, out);
    } else if (end) {
      end(settings, stored, out);
    } else {
      list(stored, out);
    }
    return ExitStatus.DONE;
  }

  /** Returns the length of the silence to start, or null if none is to be started. */
  private @Nullable Duration checkOptions() {
    if (end && (length != null || reason != null)) {
      throw new BadInputException("--end takes neither --for nor --reason");
    } else if ((end || length != null) && patterns.isEmpty()) {
      throw new BadInputException("name the stations, or '*' for all of them");
    } else if (reason != null && length == null) {
      throw new BadInputException("say how long the silence lasts, such as --for 2h");
    } else if (reason != null && reason.length() > MAX_REASON_LENGTH) {
      throw new BadInputException("--reason has at most " + MAX_REASON_LENGTH + " characters");
    } else if (length == null) {
      return null;
    }
    Duration duration = Durations.parse(length);
    if (duration == null || duration.compareTo(LONGEST) > 0) {
      throw new BadInputException("--for must be " + Durations.FORM + ", and at most 365d");
    }
    return duration;
  }

  private void start(KafkaSettings settings, Silences stored, Duration duration, PrintWriter out)
      throws InterruptedException {
    List<String> stations =
        matching(StatusFollower.latest(settings).keySet(), "the monitor has no station ");
    Instant now = now();
    String why = reason == null ? "" : Text.printable(reason.strip());
    List<Silence> changes = new ArrayList<>();
    List<Silence> started = new ArrayList<>();
    for (String station : stations) {
      Silence earlier = stored.active(station, now);
      // Extending a silence keeps its reason.
      String text = earlier != null && reason == null ? earlier.reason() : why;
      started.add(new Silence(station, now, now.plus(duration), text));
      if (earlier != null) {
        changes.add(earlier.endedAt(now));
      }
    }
    // The new ones go first, so that no station is without a silence in between.
    changes.addAll(0, started);
    SilenceTopic.write(settings, changes);
    started.forEach(silence -> out.println(describe(silence, now)));
  }

  private void end(KafkaSettings settings, Silences stored, PrintWriter out)
      throws InterruptedException {
    Instant now = now();
    List<Silence> active = stored.active(now);
    List<String> stations =
        matching(active.stream().map(Silence::station).toList(), "there is no silence of ");
    SilenceTopic.write(
        settings,
        active.stream()
            .filter(silence -> stations.contains(silence.station()))
            .map(silence -> silence.endedAt(now))
            .toList());
    stations.forEach(station -> out.println(Text.printable(station) + " is no longer silenced."));
  }

  private void list(Silences stored, PrintWriter out) {
    Instant now = now();
    List<Silence> listed =
        stored.active(now).stream()
            .filter(
                silence ->
                    patterns.isEmpty()
                        || patterns.stream().anyMatch(one -> matches(one, silence.station())))
            .toList();
    listed.forEach(silence -> out.println(describe(silence, now)));
    if (listed.isEmpty()) {
      out.println(
          patterns.isEmpty()
              ? "No station is silenced."
              : "None of these is silenced. To start a silence, add --for, such as --for 2h.");
    }
  }

  /** Returns the stations that the arguments name. One that names none is refused as a typo. */
  private List<String> matching(Collection<String> stations, String refusal) {
    SortedSet<String> chosen = new TreeSet<>();
    for (String pattern : patterns) {
      List<String> found =
          stations.contains(pattern)
              ? List.of(pattern)
              : stations.stream().filter(station -> matches(pattern, station)).toList();
      if (found.isEmpty()) {
        throw new BadInputException(refusal + Text.excerpt(pattern) + "; nothing was changed");
      }
      chosen.addAll(found);
    }
    return List.copyOf(chosen);
  }

  private static boolean matches(String pattern, String station) {
    return MountpointPatterns.matches(pattern, station);
  }

  private static String describe(Silence silence, Instant now) {
    long leftSeconds = Duration.between(now, silence.until()).toSeconds();
    return Text.printable(
        "%s is silenced for %s, until %s%s"
            .formatted(
                silence.station(),
                Text.duration((double) leftSeconds),
                Text.utc(silence.until()),
                silence.reason().isEmpty() ? "." : ": " + silence.reason()));
  }

  private static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }
}
