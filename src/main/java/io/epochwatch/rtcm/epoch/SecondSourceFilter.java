package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.rtcm.observation.RoughRanges;
import io.epochwatch.station.Omission;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes a second receiver's frames from an epoch, when two receivers are mixed into one stream by
 * mistake. Two messages of one satellite system conflict if any of these holds:
 *
 * <ul>
 *   <li>they are of one type and give different values for the same satellite and signal;
 *   <li>their ranges differ by more than a clock offset explains;
 *   <li>they have no satellite in common, and are not parts of one split message.
 * </ul>
 *
 * Of two conflicting messages, the one that better continues the last epoch is kept. The conflict
 * is reported to {@link SecondSourceDetector}. An epoch with one message per system costs no
 * comparison.
 */
public final class SecondSourceFilter {

  /** Two smaller sets of satellites may have none in common and still be one receiver's. */
  private static final int MIN_DISJOINT_SATELLITES = 4;

  /** No place on Earth sees more satellites of GPS, of Galileo or of GLONASS at once. */
  private static final int MAX_VISIBLE_SATELLITES = 18;

  // Penalties for differing from the last epoch, added to the mean change of range in metres.
  // Their sizes rank the criteria: the station id, then the satellites, then the message type.
  private static final double OTHER_STATION_ID_METERS = 1e9;
  private static final double OTHER_SATELLITES_METERS = 1e8;
  private static final double OTHER_TYPE_METERS = 1e4;

  /**
   * One message, which may have been split over several frames.
   *
   * @param run the number of cleared multiple-message bits before it in the epoch. Each receiver
   *     clears the bit in its own last frame, so the messages of one run have one source
   */
  private record Message(int run, List<ObservationFrame> frames, RoughRanges ranges) {
    ObservationFrame first() {
      return frames.get(0);
    }
  }

  private final Counters counters;
  private final SecondSourceDetector secondSource;

  /** Indexed by system: a frame that was kept from the last epoch. */
  private final @Nullable ObservationFrame[] kept = new ObservationFrame[GnssSystem.ALL.size()];

  public SecondSourceFilter(Counters counters, SecondSourceDetector secondSource) {
    this.counters = counters;
    this.secondSource = secondSource;
  }

  /** Returns the epoch's frames without those of a second receiver. */
  public List<ObservationFrame> filter(EpochFrames epoch) {
    List<ObservationFrame> frames = epoch.frames();
    List<ObservationFrame> own =
        hasOneMessagePerSystem(frames) ? frames : withoutSecondSource(frames);
    for (int index = own.size() - 1; index >= 0; index--) {
      kept[own.get(index).system().ordinal()] = own.get(index);
    }
    return own;
  }

  /** Whether each system has one frame, or one message in parts within a single run. */
  private static boolean hasOneMessagePerSystem(List<ObservationFrame> frames) {
    int systems = 0;
    boolean hasParts = false;
    boolean isOneRun = true;
    for (int index = 0; index < frames.size(); index++) {
      ObservationFrame frame = frames.get(index);
      int bit = 1 << frame.system().ordinal();
      if ((systems & bit) != 0) {
        if (frames.get(index - 1).type() != frame.type()) {
          return false;
        }
        hasParts = true;
      }
      systems |= bit;
      isOneRun &= frame.more() == (index + 1 < frames.size());
    }
    return isOneRun || !hasParts;
  }

  private List<ObservationFrame> withoutSecondSource(List<ObservationFrame> frames) {
    List<Message> messages = messages(frames);
    boolean bitIsUsed = frames.stream().anyMatch(ObservationFrame::more);
    List<Message> rejected = new ArrayList<>();
    BitSet ownRuns = new BitSet();
    BitSet foreignRuns = new BitSet();
    for (int later = 1; later < messages.size(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        Message one = messages.get(earlier);
        Message other = messages.get(later);
        if (!rejected.contains(one) && conflict(one, other, bitIsUsed)) {
          boolean keepFirst =
              discontinuityMeters(one)
                  <= discontinuityMeters(other) + RoughRanges.SAME_RANGE_METERS;
          Message foreign = keepFirst ? other : one;
          rejected.add(foreign);
          foreignRuns.set(foreign.run());
          ownRuns.set((keepFirst ? one : other).run());
        }
      }
    }
    if (rejected.isEmpty()) {
      return frames;
    }
    secondSource.recordConflict(
        "each epoch has two different sets of "
            + rejected.get(0).first().system().displayName()
            + " observations");
    // Drop the second receiver's whole run, including systems that only it sends.
    foreignRuns.andNot(ownRuns);
    List<ObservationFrame> own = new ArrayList<>();
    for (Message message : messages) {
      if (!rejected.contains(message) && !foreignRuns.get(message.run())) {
        own.addAll(message.frames());
      }
    }
    if (own.isEmpty()) {
      own.addAll(messages.get(0).frames());
    }
    counters.leaveOut(Omission.SECOND_SOURCE, frames.size() - own.size());
    return own;
  }

  private static List<Message> messages(List<ObservationFrame> frames) {
    List<Message> messages = new ArrayList<>();
    int run = 0;
    for (ObservationFrame frame : frames) {
      RoughRanges ranges = new RoughRanges(frame);
      Message last = messages.isEmpty() ? null : messages.get(messages.size() - 1);
      if (last != null
          && last.run() == run
          && last.first().type() == frame.type()
          && last.first().stationId() == frame.stationId()
          && !last.ranges().sharesSatelliteAndSignal(ranges)) {
        last.frames().add(frame);
        last.ranges().addAll(ranges);
      } else {
        messages.add(new Message(run, new ArrayList<>(List.of(frame)), ranges));
      }
      run += frame.more() ? 0 : 1;
    }
    return messages;
  }

  private static boolean conflict(Message one, Message other, boolean bitIsUsed) {
    GnssSystem system = one.first().system();
    if (system != other.first().system()) {
      return false;
    }
    RoughRanges these = one.ranges();
    RoughRanges those = other.ranges();
    if (!these.sharesSatellite(those)) {
      boolean tooMany =
          system != GnssSystem.BEIDOU && these.count() + those.count() > MAX_VISIBLE_SATELLITES;
      return one.run() != other.run()
          && Math.min(these.count(), those.count()) >= MIN_DISJOINT_SATELLITES
          && (bitIsUsed || tooMany || one.first().stationId() != other.first().stationId());
    }
    boolean sentTwice =
        one.first().type() == other.first().type()
            && these.sharesSatelliteAndSignal(those)
            && !one.first().hasSameContentAs(other.first());
    return sentTwice || these.isFromElsewhere(those);
  }

  private double discontinuityMeters(Message message) {
    ObservationFrame frame = message.first();
    ObservationFrame before = kept[frame.system().ordinal()];
    if (before == null) {
      return 0;
    }
    return (frame.stationId() == before.stationId() ? 0 : OTHER_STATION_ID_METERS)
        + (frame.type() == before.type() ? 0 : OTHER_TYPE_METERS)
        + message.ranges().meanDistanceMeters(new RoughRanges(before), OTHER_SATELLITES_METERS);
  }
}
