package io.epochwatch.input.unpack;

/**
 * The limit that protects against decompression bombs: {@code unpacked bytes ≤ freeBytes + ratio ×
 * packed bytes}. The members of an archive share one limit, in proportion to their sizes.
 *
 * @param freeBytes the output that is allowed at any ratio
 */
record ExpansionLimit(long freeBytes, double ratio) {
  /** Observations shrink about 5 times, and a constant navigation file about 30 times. */
  static final int MAX_RATIO = 200;

  static final ExpansionLimit OF_FILE = new ExpansionLimit(16 << 20, MAX_RATIO);

  static final String REFUSAL =
      "unpacks to more than the limit of " + MAX_RATIO + " times its size";

  /**
   * The share of a member of {@code bytes}, if all members have {@code allBytes} and the archive
   * takes {@code archiveBytes} on disk.
   */
  static ExpansionLimit ofMember(long bytes, long allBytes, long archiveBytes) {
    double all = Math.max(1, allBytes);
    return new ExpansionLimit(
        (long) (OF_FILE.freeBytes * (bytes / all)), MAX_RATIO * Math.min(1, archiveBytes / all));
  }

  boolean allows(double unpackedBytes, long packedBytes) {
    return unpackedBytes <= freeBytes + ratio * packedBytes;
  }
}
