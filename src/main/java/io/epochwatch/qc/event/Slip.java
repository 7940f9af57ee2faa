package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cycle slips of one satellite, dated at the first epoch after them.
 *
 * @param sizes the slipped signals, in signal order
 * @param flagged the receiver reported a loss of lock
 * @param detected the observations themselves show a jump
 */
public record Slip(
    GpsTime time, Satellite satellite, List<Size> sizes, boolean flagged, boolean detected)
    implements Finding {

  /** One signal's jump in whole cycles, or null where that is not certain. */
  public record Size(Signal signal, @Nullable Long cycles) {}
}
