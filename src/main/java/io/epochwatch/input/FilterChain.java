package io.epochwatch.input;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.filter.Decimator;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.filter.TimeSpanFilter;
import io.epochwatch.input.navigation.GlonassChannels;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.input.navigation.NavigationMerge;
import java.util.function.Consumer;

/**
 * Connects the filters that records pass on their way from files to the quality checks. In order:
 *
 * <ol>
 *   <li>Before this chain, {@link RinexEpochSource} cleans each RINEX file's epochs, and {@link
 *       RinexFileMerger} merges files that cover the same time.
 *   <li>{@link TimeSpanFilter} drops overlaps between files, and epochs outside the requested span.
 *   <li>{@link Decimator} keeps the requested interval and satellite systems.
 *   <li>{@link NavigationMerge} inserts each ephemeris before the epochs that need it.
 *   <li>{@link GlonassChannels} fills in missing frequency channels.
 * </ol>
 *
 * <p>The last two are built separately, by {@link #withNavigation}, because {@link ReadAhead} runs
 * the others on another thread.
 */
record FilterChain(TimeSpanFilter timeSpan, Decimator decimator) {
  static FilterChain of(ObservationFilter filter, Consumer<StationRecord> out) {
    Decimator decimator = new Decimator(filter, out);
    return new FilterChain(new TimeSpanFilter(filter, decimator), decimator);
  }

  static Consumer<StationRecord> withNavigation(InputSet inputs, Consumer<StationRecord> out) {
    Navigation navigation = inputs.navigation();
    GlonassChannels channels = new GlonassChannels(navigation.glonassChannels(), out);
    return new NavigationMerge(navigation, inputs.options().filter().systems(), channels);
  }

  /** The chain's input, for records that come from no file. */
  Consumer<StationRecord> beginning() {
    timeSpan.beginFile();
    return timeSpan;
  }

  ReadResult.Excluded excluded(long overlapping) {
    return new ReadResult.Excluded(
        overlapping,
        timeSpan.before(),
        timeSpan.after(),
        decimator.droppedEpochs(),
        decimator.droppedSatellites());
  }
}
