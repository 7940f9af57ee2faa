package io.epochwatch.rinex;

import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.RinexException;
import org.jspecify.annotations.Nullable;

/** How the records after the header are spelt: in plain text, or in Hatanaka's differences. */
sealed interface EpochBody permits PlainBody, CompactBody {
  /** The next epoch line in plain text; null at the end of the file. */
  @Nullable Line nextEpochLine();

  /** Comes before the satellites. NaN if the epoch states no offset, or none is {@code wanted}. */
  double readClockOffset(Line epochLine, int count, boolean wanted);

  /** Reads the observations that follow the epoch line into the assembler. */
  void readSatellites(Line epochLine, int count);

  /** Whether reading can take up again at this line, whatever came before it. */
  boolean canBeginAt(Line line, EpochLine epochLine);

  static RinexException cutShort(Line last) {
    return last.damage("the file ends in the middle of an epoch");
  }
}
