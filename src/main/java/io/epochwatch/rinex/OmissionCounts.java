package io.epochwatch.rinex;

import io.epochwatch.text.Text;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * Counts, by reason, the data in a station's files that did not reach the quality checks, such as
 * damaged lines or epochs outside {@code --from} and {@code --to}. Reports show the counts as "Left
 * out". Not thread-safe.
 */
public final class OmissionCounts {
  /** Why something is left out. The names are the keys in a JSON report. */
  public enum Reason {
    DAMAGED_LINES("line", "in or after damage"),
    STRAY_EPOCHS("epoch", "with a wild date"),
    OVERLAPPING_EPOCHS("epoch", "that an earlier file has"),
    REPEATED_EPOCHS("epoch", "of a stretch that the file has twice"),
    UNKNOWN_SATELLITES("record", "of satellites that are unknown or have no types"),
    REPEATED_SATELLITES("record", "of a satellite that its epoch has twice"),
    UNDECLARED_COLUMNS("line ending", "beyond the header's types"),
    UNKNOWN_TYPES("value", "of types that are not read"),
    IMPOSSIBLE_VALUES("value", "that cannot be true"),
    OVERFLOWED_VALUES("value", "written as stars"),
    SLIP_RECORDS("cycle slip record", "of the receiver (flag 6)"),
    EPOCHS_OUTSIDE_SPAN("epoch", "outside --from and --to"),
    EPOCHS_OFF_INTERVAL("epoch", "between those of --interval"),
    OTHER_SYSTEMS("record", "of systems that --systems does not name");

    private final String noun;
    private final String words;

    Reason(String noun, String words) {
      this.noun = noun;
      this.words = words;
    }

    /** Such as {@code 2 epochs with a wild date}. */
    public String describe(long count) {
      return Text.count(count, noun) + " " + words;
    }

    /** Whether the data was left out by one of the user's options, and not for a fault. */
    public boolean isFilter() {
      return this == EPOCHS_OUTSIDE_SPAN || this == EPOCHS_OFF_INTERVAL || this == OTHER_SYSTEMS;
    }
  }

  private final Map<Reason, Long> counts = new EnumMap<>(Reason.class);

  public void add(Reason reason, long count) {
    if (count > 0) {
      counts.merge(reason, count, Long::sum);
    }
  }

  public void addAll(OmissionCounts other) {
    other.counts.forEach(this::add);
  }

  public long count(Reason reason) {
    return counts.getOrDefault(reason, 0L);
  }

  /** The reasons that occurred, in order. */
  public Map<Reason, Long> counts() {
    return Collections.unmodifiableMap(new EnumMap<>(counts));
  }
}
