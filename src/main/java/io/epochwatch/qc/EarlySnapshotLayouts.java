package io.epochwatch.qc;

import java.util.List;
import java.util.stream.Stream;

/**
 * The order in which formats 1 and 2 of a station's snapshot stored its parts, since they stored no
 * names. The lists are never edited.
 */
final class EarlySnapshotLayouts {
  /** The parts of a snapshot in format 1, in their stored order. */
  private static final List<String> FORMAT_1 =
      List.of(
          "settings",
          "metadata",
          "dropped-epochs",
          "epoch-order",
          "metadata-changes",
          "geometry",
          "tracking",
          "completeness",
          "periods",
          "health",
          "status",
          "interval",
          "positioning",
          "slips",
          "multipath",
          "strength-units",
          "roti");

  /** The parts that follow those in format 2. */
  private static final List<String> ADDED_IN_FORMAT_2 =
      List.of("stream", "system-rates", "frozen-values", "grades", "evidence", "history");

  private EarlySnapshotLayouts() {}

  /** Returns the names of today's sections, in the order of format 1 or 2. */
  static List<String> of(int format) {
    return format == 1
        ? FORMAT_1
        : Stream.concat(FORMAT_1.stream(), ADDED_IN_FORMAT_2.stream()).toList();
  }
}
