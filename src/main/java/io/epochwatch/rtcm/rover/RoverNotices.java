package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import io.epochwatch.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the notices that tell an operator what in an RTCM stream would harm RTK rovers. It
 * collects what the {@link RoverCheck} finds in each window of a few seconds, and makes a notice of
 * whatever lasts. A recording keeps a notice after its fault has ended, and says in how many epochs
 * it applied.
 */
final class RoverNotices {
  /** A notice begins and ends after this many windows in a row, so that it does not flicker. */
  private static final int WINDOWS_TO_CHANGE = 3;

  /** A notice that applied to a larger share of a recording is said without a count. */
  private static final double NEARLY_ALL = 0.8;

  /** Fewer epochs show too little for any notice. */
  private static final int FEWEST_EPOCHS = 5;

  private static final class Notice {
    String text = "";
    boolean found;
    boolean shown;

    /** The windows in a row in which {@code found} has differed from {@code shown}. */
    int contraryWindows;

    long epochs;
    boolean wasShown;
  }

  private final boolean live;
  private final Map<String, Notice> byTopic = new LinkedHashMap<>();
  private long epochs;

  RoverNotices(boolean live) {
    this.live = live;
  }

  /** The systems of a set of bits by ordinal, such as {@code GPS and Galileo}. */
  static String names(int systems) {
    return Text.list(GnssSystem.names(systems));
  }

  /** Notes a finding of the present window. Its text replaces any earlier one on the topic. */
  void note(String topic, String text) {
    Notice notice = byTopic.computeIfAbsent(topic, unused -> new Notice());
    notice.text = text;
    notice.found = true;
  }

  /** Ends a window. Its faults are noted too, so that they stay visible once they are accepted. */
  void endWindow(List<RoverFault> faults, int windowEpochs) {
    for (RoverFault fault : faults) {
      // The decoder has a notice of its own for these ranges, which names the message type.
      if (fault.kind() != Kind.AMBIGUOUS_RANGES) {
        note(fault.kind().key(), RoverFault.describe(fault.kind(), faults));
      }
    }
    epochs += windowEpochs;
    for (Notice notice : byTopic.values()) {
      notice.epochs += notice.found ? windowEpochs : 0;
      notice.contraryWindows = notice.found == notice.shown ? 0 : notice.contraryWindows + 1;
      if (notice.contraryWindows == WINDOWS_TO_CHANGE) {
        notice.shown = notice.found;
        notice.wasShown = true;
        notice.contraryWindows = 0;
      }
      notice.found = false;
    }
  }

  void addTo(List<String> notices) {
    for (Notice notice : byTopic.values()) {
      // A recording may be too short for a notice to begin.
      if (!live && notice.epochs >= Math.max(FEWEST_EPOCHS, NEARLY_ALL * epochs)) {
        notices.add(notice.text);
      } else if (!live && notice.wasShown) {
        notices.add(
            "in %s of %s, %s"
                .formatted(Text.count(notice.epochs), Text.count(epochs, "epoch"), notice.text));
      } else if (notice.shown) {
        notices.add(notice.text);
      }
    }
  }
}
