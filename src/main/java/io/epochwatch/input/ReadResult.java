package io.epochwatch.input;

import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The summary of reading one station's files: how many epochs were delivered, what was left out,
 * and what was wrong with the files. Reports use it to describe their input.
 *
 * @param files in the order in which they were read
 * @param epochs the number delivered
 * @param warnings what was odd but did not stop the reading, each with its file
 * @param damage each place that could not be read
 * @param streamCounts the sum over the RTCM captures; null if there is none
 * @param leftOut the counts of data that was not delivered, by reason, including what the filters
 *     removed
 * @param declaredSpan the span and interval that the names and headers state
 */
public record ReadResult(
    List<InputFile> files,
    long epochs,
    Excluded excluded,
    List<String> warnings,
    List<FileProblem> damage,
    @Nullable StreamCounts streamCounts,
    Map<OmissionCounts.Reason, Long> leftOut,
    DeclaredSpan declaredSpan) {
  /**
   * What was read but not delivered.
   *
   * @param overlapping epochs that an earlier file had covered
   * @param before epochs before the filter's span
   * @param after epochs after it
   * @param offInterval epochs between those of the filter's interval
   * @param otherSystems satellites of other systems, counted at each epoch
   */
  public record Excluded(
      long overlapping, long before, long after, long offInterval, long otherSystems) {
    public static final Excluded NONE = new Excluded(0, 0, 0, 0, 0);

    /** Adds the counts of what the user's filters removed. */
    public void addTo(OmissionCounts leftOut) {
      leftOut.add(OmissionCounts.Reason.EPOCHS_OUTSIDE_SPAN, before + after);
      leftOut.add(OmissionCounts.Reason.EPOCHS_OFF_INTERVAL, offInterval);
      leftOut.add(OmissionCounts.Reason.OTHER_SYSTEMS, otherSystems);
    }
  }

  /** Whether damage kept some observations from being read. */
  public boolean partial() {
    return !damage.isEmpty();
  }
}
