package io.epochwatch.input;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.rinex.AuxiliaryRecord;
import io.epochwatch.rinex.header.ObservationHeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * The RINEX files and RTCM captures of one station, in time order. {@link #read} delivers their
 * content as one sequence of records for the quality checks. It may be called many times, and from
 * any thread.
 */
public final class StationFiles {
  private final String name;
  private final List<InputFile> files;
  private final InputSet inputs;

  private final Map<Satellite, Integer> knownChannels;
  private boolean verbatim;

  StationFiles(
      String name, List<InputFile> files, InputSet inputs, Map<Satellite, Integer> knownChannels) {
    this.knownChannels = knownChannels;
    this.name = name;
    this.files = List.copyOf(files);
    this.inputs = inputs;
  }

  /**
   * The same files, read with these GLONASS channels known from the start. A first pass finds them.
   */
  public StationFiles withChannels(Map<Satellite, Integer> channels) {
    StationFiles copy = new StationFiles(name, files, inputs, Map.copyOf(channels));
    copy.verbatim = verbatim;
    return copy;
  }

  /**
   * The same files, read for {@code convert}: clock offsets and events ({@link AuxiliaryRecord})
   * are delivered too, and impossible values get a warning but are kept.
   */
  public StationFiles verbatim() {
    StationFiles copy = withChannels(knownChannels);
    copy.verbatim = true;
    return copy;
  }

  /** The same files without navigation data, for a look at the epochs that fetches nothing. */
  public StationFiles withoutNavigation() {
    return new StationFiles(
        name, files, InputSet.scan(List.of(), List.of(), options()), knownChannels);
  }

  /** The navigation files that could not be fetched or read. */
  public List<FileProblem> navigationDamage() {
    return inputs.navigation().damage();
  }

  boolean isVerbatim() {
    return verbatim;
  }

  /** The GLONASS channels that are known before the first epoch. */
  Map<Satellite, Integer> channels() {
    Map<Satellite, Integer> channels = new HashMap<>(inputs.navigation().glonassChannels());
    channels.putAll(knownChannels);
    return channels;
  }

  ReadOptions options() {
    return inputs.options();
  }

  public String name() {
    return name;
  }

  public List<InputFile> files() {
    return files;
  }

  /** The headers of the RINEX files, in order. */
  public List<ObservationHeader> headers() {
    return InputFile.headers(files);
  }

  /** As {@link #read(Consumer, DoubleConsumer)}, without reporting progress. */
  public ReadResult read(Consumer<StationRecord> out) {
    return read(out, fraction -> {});
  }

  /**
   * Delivers metadata and epochs, and each ephemeris shortly before it is first usable. Damage is
   * reported in the result, not thrown.
   *
   * @param progress is given the fraction done, from 0 to 1
   */
  public ReadResult read(Consumer<StationRecord> out, DoubleConsumer progress) {
    return new StationReading(this, FilterChain.withNavigation(inputs, out), progress).read();
  }

  /**
   * As {@link #read(Consumer, DoubleConsumer)}, but a second thread parses. Both consumers are
   * still called in the caller's thread.
   */
  public ReadResult readAhead(Consumer<StationRecord> out, DoubleConsumer progress) {
    try (ReadAhead ahead = new ReadAhead(this)) {
      return ahead.drain(FilterChain.withNavigation(inputs, out), progress);
    }
  }
}
