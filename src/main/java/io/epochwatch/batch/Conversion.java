package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.repair.Repair;
import io.epochwatch.rinex.AuxiliaryRecord;
import io.epochwatch.rinex.compact.HatanakaOutput;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.write.NavigationWriter;
import io.epochwatch.rinex.write.ObservationInventory;
import io.epochwatch.rinex.write.ObservationWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code convert}: writes one station's RINEX files or RTCM captures as RINEX 3, optionally
 * with slips and clock jumps repaired. It reads the input twice, because the header must list the
 * signals and the span before the first epoch is written.
 */
public final class Conversion {
  /** What the user asked for. With a station name, all inputs are one station. */
  public record Order(
      Path output, @Nullable Path navigationOutput, @Nullable String stationName, boolean repair) {}

  private static final Pattern HATANAKA_NAME = Pattern.compile("(?i).*\\.(crx|\\d\\dd)(\\.gz)?");
  private static final Pattern UNSUPPORTED_COMPRESSION =
      Pattern.compile("(?i).*\\.(z|bz2|zip|xz|zst|7z|tgz|tar(\\.gz)?)");

  private final Order order;
  private final InputSet inputs;
  private final PrintWriter err;
  private final Set<Ephemeris> streamed = new LinkedHashSet<>();
  private final List<FileProblem> problems = new ArrayList<>();
  private Repair.@Nullable Counts repaired;
  private boolean hasClockOffsets;

  public Conversion(Order order, InputSet inputs, PrintWriter err) {
    this.order = order;
    this.inputs = inputs;
    this.err = err;
  }

  /** Returns the exit status. */
  public int run() throws IOException {

    checkOutputs();
    boolean navigationOnly = inputs.observationFiles().isEmpty() && inputs.problems().isEmpty();
    if (!navigationOnly || !inputs.hasNavigationFiles()) {
      inputs.requireObservations();
    }
    inputs.problems().forEach(this::report);
    inputs.navigation().warnings().forEach(this::warn);
    inputs.navigation().damage().forEach(this::report);
    boolean wroteObservations = !navigationOnly && convert(station().verbatim());
    Path navigation = wroteObservations ? order.navigationOutput : order.output;
    if (navigation != null) {
      writeNavigation(navigation);
    }
    return problems.isEmpty() ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private void checkOutputs() throws IOException {
    Path second = order.navigationOutput;
    for (Path file : second == null ? List.of(order.output) : List.of(order.output, second)) {
      inputs.refuseAsOutput(file);
      WholeFile.check(file);
      if (isNamed(file, UNSUPPORTED_COMPRESSION)) {
        throw new BadInputException(
            file + ": this packing is not written; end the name in .gz, or in none");
      }
    }
    if (second != null) {
      refuseHatanakaName(second);
    }
    Path first = order.output.toAbsolutePath().normalize();
    if (second != null && second.toAbsolutePath().normalize().equals(first)) {
      throw new BadInputException("--output and --nav-output name the same file");
    }
  }

  private static boolean isNamed(Path file, Pattern name) {
    return name.matcher(String.valueOf(file.getFileName())).matches();
  }

  private static void refuseHatanakaName(Path navigation) {
    if (isNamed(navigation, HATANAKA_NAME)) {
      throw new BadInputException(
          navigation + ": is named as a Hatanaka file, which cannot hold ephemerides");
    }
  }

  private StationFiles station() {
    if (order.stationName != null) {
      return inputs.join(order.stationName, inputs.observationFiles());
    }
    List<StationFiles> stations = inputs.stations();
    if (stations.size() > 1) {
      throw new BadInputException(
          "the inputs are named as different stations, such as "
              + stations.get(0).name()
              + " and "
              + stations.get(1).name()
              + "; if they are one, join them with --station NAME");
    }
    return stations.get(0);
  }

  /** Returns false, with nothing written, for a capture of ephemerides alone. */
  private boolean convert(StationFiles station) {
    ObservationInventory inventory = new ObservationInventory();
    ReadResult result = read(station, inventory.andThen(this::remember));
    result.warnings().forEach(this::warn);
    result.damage().forEach(this::report);
    result
        .leftOut()
        .forEach(
            (reason, count) -> {
              if (!reason.isFilter()) {
                warn("left out: " + reason.describe(count));
              }
            });
    if (result.streamCounts() != null) {
      result.streamCounts().notices().forEach(this::warn);
    }
    if (inventory.isEmpty()) {
      boolean filtered = !result.excluded().equals(ReadResult.Excluded.NONE);
      if (filtered || streamed.isEmpty() || result.partial() || result.epochs() > 0) {
        throw new BadInputException(
            (filtered ? "the filters leave no observations" : "no observations could be read")
                + "; nothing was written");
      }
      return false;
    }
    ObservationHeader header = header(station, inventory);
    StationFiles withChannels = station.withChannels(header.glonassChannels());
    WholeFile.write(order.output, out -> write(withChannels, header, out));
    err.printf(
        "Wrote %s: %s to %s GPS time%s%n",
        order.output,
        header.firstEpoch(),
        header.lastEpoch(),
        result.partial() ? " (partial)" : "");
    if (repaired != null) {
      err.printf(
          "Slips removed: %d. Slips of unknown size, flagged: %d. Clock jumps removed: %d.%n",
          repaired.sizedSlips(), repaired.unsizedSlips(), repaired.clockJumps());
    }
    return true;
  }

  private void write(StationFiles station, ObservationHeader header, OutputStream file)
      throws IOException {
    boolean compact = isNamed(order.output, HATANAKA_NAME);
    ObservationWriter writer =
        new ObservationWriter(compact ? new HatanakaOutput(file, Instant.now()) : file, header);
    boolean dropsOffsets = hasClockOffsets && repaired != null && repaired.clockJumps() > 0;
    if (dropsOffsets) {
      warn("the receiver clock offsets are left out, since they hold the jumps that are removed");
    }
    read(
        station,
        record -> {
          if (!(dropsOffsets && record instanceof AuxiliaryRecord.ClockOffset)) {
            writer.accept(record);
          }
        });
  }

  /** One pass over every record, ephemerides too. */
  private ReadResult read(StationFiles station, Consumer<StationRecord> out) {
    if (!order.repair) {
      return station.readAhead(out, fraction -> {});
    }
    Repair repairing = new Repair(out);
    ReadResult result = station.readAhead(repairing, fraction -> {});
    repaired = repairing.finish();
    return result;
  }

  private void remember(StationRecord record) {
    hasClockOffsets |= record instanceof AuxiliaryRecord.ClockOffset;
    if (record instanceof Ephemeris ephemeris) {
      streamed.add(ephemeris);
    }
  }

  private ObservationHeader header(StationFiles station, ObservationInventory inventory) {
    ObservationHeader source = station.headers().isEmpty() ? null : station.headers().get(0);
    String declared = source == null || order.stationName != null ? "" : source.marker().name();
    List<String> comments = new ArrayList<>();
    comments.add("Converted from " + station.files().get(0).format());
    if (order.repair) {
      comments.add("REPAIRED: clock jumps and sized cycle slips were removed");
    }
    if (!problems.isEmpty()) {
      comments.add("PARTIAL: some of the input could not be read");
    }
    String marker = declared.isEmpty() ? station.name() : declared;
    return inventory.header(marker, station.headers(), comments, Instant.now());
  }

  private void writeNavigation(Path file) {
    refuseHatanakaName(file);
    Set<Ephemeris> all = new LinkedHashSet<>(inputs.navigation().records());
    all.addAll(streamed);
    all.removeIf(e -> !inputs.options().filter().systems().contains(e.satellite().system()));
    if (all.removeIf(PreciseEphemeris.class::isInstance)) {
      warn("SP3 orbits are left out of " + file + ", since RINEX holds broadcast ephemerides only");
    }
    if (all.isEmpty()) {
      throw new BadInputException("the inputs hold no ephemerides; " + file + " was not written");
    }
    WholeFile.write(
        file,
        out -> NavigationWriter.write(out, all, inputs.options().leapSeconds(), Instant.now()));
    err.println("Wrote " + file + ": " + all.size() + " ephemerides");
  }

  private void warn(String warning) {
    Terminal.warn(err, warning);
  }

  private void report(FileProblem problem) {
    problems.add(problem);
    Terminal.complain(err, problem.toString());
  }
}
