package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts the time tags of RTCM observation messages to GPS time. By the standard, BeiDou is
 * tagged in BeiDou time (GPS − 14 s), GLONASS in Moscow time (UTC + 3 h), and the other systems in
 * GPS time. By comparing neighbouring frames, the class also learns and corrects three ways in
 * which receivers depart from that:
 *
 * <ul>
 *   <li>BeiDou is tagged in GPS time;
 *   <li>GLONASS is tagged with other leap seconds than those in our table;
 *   <li>one system's tags are a few milliseconds from the others'.
 * </ul>
 */
public final class SystemClocks {

  /** The number of comparisons in a row that must agree before a confirmed correction changes. */
  private static final int BEIDOU_VOTES = 2;

  /** The same for GLONASS, where any whole number of seconds is a possible correction. */
  private static final int GLONASS_VOTES = 3;

  /** How long a disagreement counts. It is more than one epoch's frames in GPS time. */
  private static final int FRAMES_OF_DISPUTE = 8;

  /** Covers a receiver that applies no leap seconds at all, and so is 18 s off. */
  private static final long MAX_LEAP_ERROR_MILLIS = 20 * Millis.SECOND;

  private final LeapSeconds leap;
  private final Correction beidou = new Correction();
  private final Correction glonass = new Correction();
  private long leapMillis;
  private @Nullable ObservationFrame lastInGpsTime;

  /** Above zero while the systems in GPS time disagree. They cannot correct GLONASS meanwhile. */
  private int disputedFrames;

  /** Indexed by system: the few milliseconds added to its tags to match those of the others. */
  private final long[] alignmentMillis = new long[GnssSystem.ALL.size()];

  /** The correction that is added to one system's tags, and the votes for changing it. */
  private static final class Correction {
    long millis;
    boolean confirmed;
    long proposedMillis;
    int votes;

    /** The last frame of this system or in GPS time. */
    @Nullable ObservationFrame neighbour;

    /** Whether the multiple-message bits since that frame say that its epoch continues. */
    boolean linked;

    void vote(long errorMillis, int needed) {
      votes = errorMillis == proposedMillis ? votes + 1 : 1;
      proposedMillis = errorMillis;
      if (errorMillis == 0 || votes >= needed) {
        millis += errorMillis;
        confirmed = true;
        votes = 0;
      }
    }
  }

  public SystemClocks(LeapSeconds leap) {
    this.leap = leap;
  }

  static boolean keepsGpsTime(GnssSystem system) {
    return system != GnssSystem.GLONASS && system != GnssSystem.BEIDOU;
  }

  public TimeTag tag(ObservationFrame frame) {
    long clock = frame.clockMillis() + alignmentMillis[frame.system().ordinal()];
    return switch (frame.system()) {
      case GLONASS ->
          new TimeTag(clock - Millis.MOSCOW_LEAD + leapMillis + glonass.millis, Millis.DAY);
      case BEIDOU -> new TimeTag(clock + Millis.BEIDOU_LAG + beidou.millis, Millis.WEEK);
      default -> new TimeTag(clock, Millis.WEEK);
    };
  }

  /** Returns the tag of {@code frame} minus that of {@code other}, in milliseconds. */
  public long apart(ObservationFrame frame, ObservationFrame other) {
    return tag(frame).minus(tag(other));
  }

  /**
   * Aligns two systems whose tags for one instant differ slightly. From now on, the system that
   * comes later in {@link GnssSystem} is shifted to match the other. Returns false, and changes
   * nothing, if the total shift would exceed the tolerance for time tags.
   */
  boolean join(ObservationFrame one, ObservationFrame other) {
    boolean shiftsOne = one.system().compareTo(other.system()) > 0;
    int system = (shiftsOne ? one : other).system().ordinal();
    long millis = alignmentMillis[system] + (shiftsOne ? apart(other, one) : apart(one, other));
    boolean near = Math.abs(millis) * GpsTime.NANOS_PER_MILLISECOND <= GpsTime.TAG_TOLERANCE_NANOS;
    alignmentMillis[system] = near ? millis : alignmentMillis[system];
    return near;
  }

  /** Learns from a frame. Call it for every frame in order, with a time right to within hours. */
  public void observe(ObservationFrame frame, long aboutMillis) {
    if (frame.system() == GnssSystem.GLONASS) {
      long moscow =
          Millis.nearest(frame.clockMillis(), Millis.DAY, Millis.toMoscow(aboutMillis, leap));
      leapMillis = Millis.SECOND * leap.at(Millis.toTime(Millis.ofMoscow(moscow, leap)));
    }
    if (keepsGpsTime(frame.system())) {
      ObservationFrame before = lastInGpsTime;
      boolean disagrees =
          before != null
              && before.more()
              && before.system() != frame.system()
              && Math.abs(apart(frame, before)) >= Millis.SECOND;
      disputedFrames = disagrees ? FRAMES_OF_DISPUTE : Math.max(0, disputedFrames - 1);
      lastInGpsTime = frame;
    } else if (!frame.more()) {
      lastInGpsTime = null;
    }
    compare(frame, GnssSystem.BEIDOU, beidou);
    compare(frame, GnssSystem.GLONASS, glonass);
  }

  private void compare(ObservationFrame frame, GnssSystem system, Correction correction) {
    boolean own = frame.system() == system;
    if (!own && !keepsGpsTime(frame.system())) {
      correction.linked &= frame.more();
      return;
    }
    ObservationFrame neighbour = correction.neighbour;
    if (neighbour != null && own != (neighbour.system() == system)) {
      long errorMillis = tag(own ? neighbour : frame).minus(tag(own ? frame : neighbour));
      if (system == GnssSystem.BEIDOU) {
        voteOnBeidou(errorMillis);
      } else if (correction.linked && disputedFrames == 0) {
        voteOnGlonass(errorMillis);
      }
    }
    correction.neighbour = frame;
    correction.linked = frame.more();
  }

  private void voteOnBeidou(long errorMillis) {
    long corrected = beidou.millis + errorMillis;
    if (corrected == 0 || corrected == -Millis.BEIDOU_LAG) {
      beidou.vote(errorMillis, beidou.confirmed ? BEIDOU_VOTES : 1);
    }
  }

  private void voteOnGlonass(long errorMillis) {
    if (couldBeLeapSeconds(glonass.millis + errorMillis)) {
      glonass.vote(errorMillis, GLONASS_VOTES);
    }
  }

  /** Whether leap seconds that are not yet confirmed could put two tags this far apart. */
  public boolean doubtsLeapSeconds(long apartMillis) {
    return !glonass.confirmed && couldBeLeapSeconds(apartMillis);
  }

  private static boolean couldBeLeapSeconds(long millis) {
    return millis % Millis.SECOND == 0 && Math.abs(millis) <= MAX_LEAP_ERROR_MILLIS;
  }

  public void addNotices(List<String> notices) {
    for (GnssSystem system : GnssSystem.ALL) {
      long millis = alignmentMillis[system.ordinal()];
      if (millis != 0) {
        notices.add(
            system.displayName()
                + " time tags are "
                + Math.abs(millis)
                + (millis < 0 ? " ms ahead of" : " ms behind")
                + " those of the other systems, and were taken as the same");
      }
    }
    if (glonass.millis != 0) {
      notices.add(
          "GLONASS time tags are "
              + Math.abs(glonass.millis) / Millis.SECOND
              + " s off and were corrected: check the receiver's leap seconds, and the date");
    }
  }
}
