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
 * The filters that a file's records pass on their way to the engine, in this order:
 *
 * <ol>
 *   <li>{@link RinexEpochSource} makes one RINEX file's epochs sound, as a capture's decoder does,
 *       and {@link SystemMerge} joins the files that hold different systems at one time.
 *   <li>{@link TimeSpanFilter} joins the files, less overlaps and what lies outside the span.
 *   <li>{@link Decimator} keeps the interval and the systems that were asked for.
 *   <li>{@link NavigationMerge} puts the navigation files' ephemerides before their epochs.
 *   <li>{@link GlonassChannels} fills in missing frequency channels.
 * </ol>
 *
 * <p>The last two are made apart, since {@link ReadAhead} runs the others on a thread of its own.
 */
record FilterChain(TimeSpanFilter selection, Decimator thinning) {
  static FilterChain of(ObservationFilter filter, Consumer<StationRecord> out) {
    Decimator thinning = new Decimator(filter, out);
    return new FilterChain(new TimeSpanFilter(filter, thinning), thinning);
  }

  static Consumer<StationRecord> withNavigation(InputSet inputs, Consumer<StationRecord> out) {
    Navigation navigation = inputs.navigation();
    GlonassChannels channels = new GlonassChannels(navigation.glonassChannels(), out);
    return new NavigationMerge(navigation, inputs.options().filter().systems(), channels);
  }

  ReadResult.Excluded excluded(long overlapping) {
    return new ReadResult.Excluded(
        overlapping,
        selection.before(),
        selection.after(),
        thinning.droppedEpochs(),
        thinning.droppedSatellites());
  }
}
