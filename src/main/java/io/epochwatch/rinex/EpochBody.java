package io.epochwatch.rinex;

import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.RinexException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the part of a RINEX observation file that follows the header. There is one implementation
 * for plain text and one for Hatanaka compression, so that {@link ObservationReader} can treat both
 * alike.
 */
sealed interface EpochBody permits PlainBody, HatanakaBody {
  /** The next epoch line in plain text; null at the end of the file. */
  @Nullable Line nextEpochLine();

  /**
   * Reads the epoch's receiver clock offset in seconds. Call it before {@link #readSatellites}.
   * Returns NaN if the epoch has none, or if {@code wanted} is false.
   */
  double readClockOffset(Line epochLine, int count, boolean wanted);

  /** Reads the observations that follow the epoch line into the assembler. */
  void readSatellites(Line epochLine, int count);

  /** Whether reading can resume at this line after damage, without knowing the lines before it. */
  boolean canBeginAt(Line line, EpochLine epochLine);

  static RinexException cutShort(Line last) {
    return last.damage("the file ends in the middle of an epoch");
  }
}
