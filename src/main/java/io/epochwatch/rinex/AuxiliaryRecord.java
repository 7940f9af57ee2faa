package io.epochwatch.rinex;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of a RINEX observation file that is not an observation: a receiver clock offset or an
 * event. The quality checks ignore these records. They are read only so that {@code convert} can
 * copy them to its output.
 */
public sealed interface AuxiliaryRecord extends StationRecord {
  /** The receiver clock offset from an epoch line. It is delivered just before that epoch. */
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
