package io.epochwatch.events;

import java.util.Map;
import java.util.OptionalLong;

/**
 * The cycle slips of one satellite at one epoch, dated at the first epoch after them.
 *
 * @param satellite as RINEX names it, such as {@code G24}
 * @param cycles the size of each slip by its signal, such as {@code 2W}; empty where the size is
 *     not certain
 * @param flagged whether the receiver reported a loss of lock
 * @param detected whether the observations themselves show a jump
 */
public record SlipEvent(
    Envelope envelope,
    String station,
    String satellite,
    Map<String, OptionalLong> cycles,
    boolean flagged,
    boolean detected)
    implements StationEvent {
  static SlipEvent read(Envelope envelope, Fields json) {
    return new SlipEvent(
        envelope,
        json.text("station"),
        json.text("satellite"),
        json.map("cycles", SlipEvent::size),
        json.flag("flagged"),
        json.flag("detected"));
  }

  private static OptionalLong size(Fields cycles, String signal) {
    Long size = cycles.optionalInteger(signal);
    return size == null ? OptionalLong.empty() : OptionalLong.of(size);
  }
}
