package io.epochwatch.input;

import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What reading one station's files came to.
 *
 * @param files in the order in which they were read
 * @param epochs the number delivered
 * @param warnings what was odd but did not stop the reading, each with its file
 * @param damage where files could not be read to their end
 * @param streamCounts the sum over the RTCM captures; null if there is none
 */
public record ReadResult(
    List<InputFile> files,
    long epochs,
    Excluded excluded,
    List<String> warnings,
    List<FileProblem> damage,
    @Nullable StreamCounts streamCounts) {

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
  }

  /** Whether damage kept some observations from being read. */
  public boolean partial() {
    return !damage.isEmpty();
  }
}
