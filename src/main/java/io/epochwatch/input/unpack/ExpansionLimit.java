package io.epochwatch.input.unpack;

/**
 * How far packed data may expand before it is taken for a file made to explode. The members of an
 * archive share that of the archive.
 *
 * @param freeBytes the output that is allowed at any ratio
 */
record ExpansionLimit(long freeBytes, double ratio) {
  /** Observations shrink about 5 times, and a constant navigation file about 30 times. */
  static final int MAX_RATIO = 200;

  static final ExpansionLimit OF_FILE = new ExpansionLimit(16 << 20, MAX_RATIO);

  static final String REFUSAL =
      "unpacks to more than the limit of " + MAX_RATIO + " times its size";

  /** For a member of so many bytes among all members' bytes, in an archive of a size on disk. */
  static ExpansionLimit ofMember(long bytes, long allBytes, long archiveBytes) {
    double all = Math.max(1, allBytes);
    return new ExpansionLimit(
        (long) (OF_FILE.freeBytes * (bytes / all)), MAX_RATIO * Math.min(1, archiveBytes / all));
  }

  boolean allows(double unpackedBytes, long packedBytes) {
    return unpackedBytes <= freeBytes + ratio * packedBytes;
  }
}
