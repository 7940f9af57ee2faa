package io.epochwatch.rinex;

import org.jspecify.annotations.Nullable;

/** How the records after the header are spelt: in plain text, or in Hatanaka's differences. */
sealed interface EpochBody permits PlainBody, CompactBody {
  /** The next epoch line in plain text; null at the end of the file. */
  @Nullable Line nextEpochLine();

  /** Reads the observations that follow the epoch line into the assembler. */
  void readSatellites(Line epochLine, int count);

  /** Passes over the records that follow an epoch line with flag 6. */
  void skipSlipRecords(Line epochLine, int count);

  static RinexException cutShort(Line last) {
    return last.damage("the file ends in the middle of an epoch");
  }
}
