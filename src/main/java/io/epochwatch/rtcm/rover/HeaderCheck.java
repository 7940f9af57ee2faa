package io.epochwatch.rtcm.rover;

import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import java.util.List;

/**
 * Checks the header fields of RTCM messages on which a rover relies: the multiple-message bit,
 * whose zero ends an epoch, the reference station id, and the smoothing interval.
 */
final class HeaderCheck {
  /**
   * The epochs have no end once none has ended for this long, and for {@link #EPOCHS_WITHOUT_END}.
   * A few lost frames never last so long, and a rover's last corrections are still valid.
   */
  private static final long MILLIS_WITHOUT_END = 15 * Millis.SECOND;

  private static final int EPOCHS_WITHOUT_END = 3;

  /**
   * A position with another id does no harm while one with the right id comes too, as when a relay
   * adds its own. Stations send theirs at least every 30 s.
   */
  private static final long POSITION_MEMORY_MILLIS = 35 * Millis.SECOND;

  private static final int NONE = -1;

  /** The time that the epochs so far cover, without gaps. */
  private long nowMillis;

  private boolean everEnded;
  private long endedMillis;
  private int epochsSinceEnd;

  private List<ObservationFrame> lastFrames = List.of();
  private int smoothedSystems;

  /** The id of a position that did not match the last epoch. The next epoch may still match it. */
  private int doubtedId = NONE;

  private int positionType;
  private long matchedMillis = -POSITION_MEMORY_MILLIS;

  /** Says how the last position's id differed from the observations'; empty if it did not. */
  private String idConflict = "";

  // Counts of the present window.
  private int epochs;
  private int epochsEndedEarly;
  private int epochsWithSeveralIds;

  void addObservation(ObservationFrame frame) {

    if (!frame.more()) {
      everEnded = true;
      endedMillis = nowMillis;
      epochsSinceEnd = 0;
    }
  }

  void addPosition(Frame frame) {
    int id = frame.body().unsignedInt(Frame.STATION_ID_BITS);
    if (!matches(id)) {
      doubtedId = id;
      positionType = frame.type();
    }
  }

  /** Whether the last epoch uses the id. If so, that is remembered as a position that matched. */
  private boolean matches(int positionId) {
    boolean used = lastFrames.stream().anyMatch(frame -> frame.stationId() == positionId);
    if (used) {
      matchedMillis = nowMillis;
      idConflict = "";
    }
    return used;
  }

  void addEpoch(List<ObservationFrame> frames, long stepMillis) {
    if (frames.isEmpty()) {
      return;
    }
    nowMillis += stepMillis;
    lastFrames = frames;
    epochs++;
    epochsSinceEnd++;
    int firstId = frames.get(0).stationId();
    if (doubtedId != NONE
        && !matches(doubtedId)
        && nowMillis - matchedMillis >= POSITION_MEMORY_MILLIS) {
      idConflict =
          "the position (message %d) has the station id %d and the observations have %d"
              .formatted(positionType, doubtedId, firstId);
    }
    doubtedId = NONE;

    // Many receivers end the legacy messages and the MSM separately, which rovers accept.
    int msmEnds = 0;
    int legacyEnds = 0;
    boolean severalIds = false;
    int present = 0;
    int smoothed = 0;
    for (ObservationFrame frame : frames) {
      msmEnds += frame.isMsm() && !frame.more() ? 1 : 0;
      legacyEnds += !frame.isMsm() && !frame.more() ? 1 : 0;
      severalIds |= frame.stationId() != firstId;
      present |= 1 << frame.system().ordinal();
      smoothed |= frame.isSmoothed() ? 1 << frame.system().ordinal() : 0;
    }
    epochsEndedEarly += msmEnds > 1 || legacyEnds > 1 ? 1 : 0;
    epochsWithSeveralIds += severalIds ? 1 : 0;
    smoothedSystems = (smoothedSystems & ~present) | smoothed;
  }

  /** The systems whose last message was flagged as smoothed, as bits by ordinal. */
  int smoothedSystems() {
    return smoothedSystems;
  }

  /** Ends the window. */
  void judge(List<RoverFault> faults, RoverNotices notices) {
    if (epochsSinceEnd >= EPOCHS_WITHOUT_END
        && (!everEnded || nowMillis - endedMillis >= MILLIS_WITHOUT_END)) {
      int lastType = lastFrames.get(lastFrames.size() - 1).type();
      faults.add(RoverFault.ofStream(Kind.NO_EPOCH_END, String.valueOf(lastType)));
    }
    if (!idConflict.isEmpty()) {
      faults.add(RoverFault.ofStream(Kind.OTHER_STATION_ID, idConflict));
    }
    if (2 * epochsEndedEarly > epochs) {
      notices.note(
          "ends",
          "several messages of each epoch claim to be its last, so some rovers use only one"
              + " satellite system: check the multiple-message bit of the receiver, or of a relay"
              + " that merges streams");
    }
    if (2 * epochsWithSeveralIds > epochs) {
      notices.note(
          "ids",
          "the observation messages have different station ids, so some rovers drop some of them:"
              + " give all messages one station id");
    }
    if (smoothedSystems != 0) {
      notices.note(
          "smoothing",
          "the codes of "
              + RoverNotices.names(smoothedSystems)
              + " are smoothed, which hides their multipath and biases them in an active"
              + " ionosphere: turn code smoothing off in the receiver");
    }
    epochs = 0;
    epochsEndedEarly = 0;
    epochsWithSeveralIds = 0;
  }
}
