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
 * Finds the frames of an epoch that cannot all be one receiver's, and keeps those that carry on
 * from the last epoch. Only a system that has several messages in the epoch costs any work.
 */
public final class SourceSorter {

  /** With fewer satellites on either side, two skies that share none may still be one. */
  private static final int FEWEST_FOR_A_SKY = 4;

  /** No place on Earth sees more satellites of GPS, of Galileo or of GLONASS at once. */
  private static final int MOST_IN_ONE_SKY = 18;

  // What counts against a message when the one that carries on is chosen, in metres of range.
  private static final double OTHER_STATION_ID = 1e9;
  private static final double OTHER_SATELLITES = 1e8;
  private static final double OTHER_TYPE = 1e4;

  /**
   * One message, which may have been split over several frames.
   *
   * @param run counts the cleared multiple-message bits before it: each source ends its own run
   */
  private record Message(int run, List<ObservationFrame> frames, RoughRanges ranges) {
    ObservationFrame first() {
      return frames.get(0);
    }
  }

  private final Counters counters;
  private final SecondSourceDetector secondSource;

  /** By system: a frame that was kept from the last epoch. */
  private final @Nullable ObservationFrame[] kept = new ObservationFrame[GnssSystem.ALL.size()];

  public SourceSorter(Counters counters, SecondSourceDetector secondSource) {
    this.counters = counters;
    this.secondSource = secondSource;
  }

  /** The frames of the station's own source. */
  public List<ObservationFrame> sort(EpochFrames epoch) {
    List<ObservationFrame> frames = epoch.frames();
    List<ObservationFrame> own = isPlain(frames) ? frames : withoutStrangers(frames);
    for (int index = own.size() - 1; index >= 0; index--) {
      kept[own.get(index).system().ordinal()] = own.get(index);
    }
    return own;
  }

  /** Whether each system has one frame, or one message in parts within a single run. */
  private static boolean isPlain(List<ObservationFrame> frames) {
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

  private List<ObservationFrame> withoutStrangers(List<ObservationFrame> frames) {
    List<Message> messages = messages(frames);
    boolean bitIsUsed = frames.stream().anyMatch(ObservationFrame::more);
    List<Message> strangers = new ArrayList<>();
    BitSet ownRuns = new BitSet();
    BitSet strangeRuns = new BitSet();
    for (int later = 1; later < messages.size(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        Message one = messages.get(earlier);
        Message other = messages.get(later);
        if (!strangers.contains(one) && conflict(one, other, bitIsUsed)) {
          boolean firstCarriesOn =
              strangeness(one) <= strangeness(other) + RoughRanges.SAME_RANGE_METERS;
          Message stranger = firstCarriesOn ? other : one;
          strangers.add(stranger);
          strangeRuns.set(stranger.run());
          ownRuns.set((firstCarriesOn ? one : other).run());
        }
      }
    }
    if (strangers.isEmpty()) {
      return frames;
    }
    secondSource.heard(
        "each epoch has two different sets of "
            + strangers.get(0).first().system().displayName()
            + " observations");
    // A system that only the stranger sends goes with the rest of its run.
    strangeRuns.andNot(ownRuns);
    List<ObservationFrame> own = new ArrayList<>();
    for (Message message : messages) {
      if (!strangers.contains(message) && !strangeRuns.get(message.run())) {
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
          system != GnssSystem.BEIDOU && these.count() + those.count() > MOST_IN_ONE_SKY;
      return one.run() != other.run()
          && Math.min(these.count(), those.count()) >= FEWEST_FOR_A_SKY
          && (bitIsUsed || tooMany || one.first().stationId() != other.first().stationId());
    }
    boolean toldTwice =
        one.first().type() == other.first().type()
            && these.sharesSatelliteAndSignal(those)
            && !one.first().saysTheSameAs(other.first());
    return toldTwice || these.isFromElsewhere(those);
  }

  private double strangeness(Message message) {
    ObservationFrame frame = message.first();
    ObservationFrame before = kept[frame.system().ordinal()];
    if (before == null) {
      return 0;
    }
    return (frame.stationId() == before.stationId() ? 0 : OTHER_STATION_ID)
        + (frame.type() == before.type() ? 0 : OTHER_TYPE)
        + message.ranges().meanDistanceMeters(new RoughRanges(before), OTHER_SATELLITES);
  }
}
