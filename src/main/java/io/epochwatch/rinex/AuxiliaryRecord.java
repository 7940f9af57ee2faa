package io.epochwatch.rinex;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an observation file holds beside its observations. No check uses it, but a copy keeps it.
 */
public sealed interface AuxiliaryRecord extends StationRecord {
  /** The receiver clock offset that the next epoch's line states. */
  record ClockOffset(GpsTime time, double seconds) implements AuxiliaryRecord {}

  /**
   * A record with an event flag from 2 to 5, such as the mark of a camera's shutter.
   *
   * @param time null where the file leaves it blank
   * @param lines its header lines, without those that describe the station or the types
   */
  record EventMark(@Nullable GpsTime time, int flag, List<String> lines)
      implements AuxiliaryRecord {}
}
