package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings each system's time tags to GPS time, and learns from neighbouring frames where a receiver
 * departs from the standard: BeiDou tagged in GPS time, GLONASS by other leap seconds than ours, or
 * one system a few milliseconds from the others.
 */
public final class SystemClocks {
  private static final int BEIDOU_VOTES = 2;
  private static final int GLONASS_VOTES = 3;

  /** More than the frames in GPS time that one epoch has. */
  private static final int FRAMES_OF_DISPUTE = 8;

  private static final long MAX_LEAP_ERROR_MILLIS = 20 * Millis.SECOND;

  private final LeapSeconds leap;
  private final Correction beidou = new Correction();
  private final Correction glonass = new Correction();
  private long leapMillis;
  private @Nullable ObservationFrame lastInGpsTime;

  /** Above zero while the systems that keep GPS time disagree, and so cannot correct GLONASS. */
  private int disputedFrames;

  /** By system: the few milliseconds that bring its tags to those of the others. */
  private final long[] nudgeMillis = new long[GnssSystem.ALL.size()];

  /** What is added to one system's tags, and the evidence for another amount. */
  private static final class Correction {
    long millis;
    boolean confirmed;
    long proposedMillis;
    int votes;

    /** The last frame of this system or in GPS time. */
    @Nullable ObservationFrame neighbour;

    /** The multiple-message bits since that frame say that its epoch goes on. */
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
    long clock = frame.clockMillis() + nudgeMillis[frame.system().ordinal()];
    return switch (frame.system()) {
      case GLONASS ->
          new TimeTag(clock - Millis.MOSCOW_LEAD + leapMillis + glonass.millis, Millis.DAY);
      case BEIDOU -> new TimeTag(clock + Millis.BEIDOU_LAG + beidou.millis, Millis.WEEK);
      default -> new TimeTag(clock, Millis.WEEK);
    };
  }

  /** From the second frame's tag to the first's. */
  public long apart(ObservationFrame frame, ObservationFrame other) {
    return tag(frame).minus(tag(other));
  }

  /**
   * Gives two systems' tags of one instant the same value from now on: that of the system listed
   * first. Says no if that would take the other too far from what it sends.
   */
  boolean join(ObservationFrame one, ObservationFrame other) {
    boolean oneYields = one.system().compareTo(other.system()) > 0;
    int system = (oneYields ? one : other).system().ordinal();
    long millis = nudgeMillis[system] + (oneYields ? apart(other, one) : apart(one, other));
    boolean near = Math.abs(millis) * GpsTime.NANOS_PER_MILLISECOND <= GpsTime.TAG_TOLERANCE_NANOS;
    nudgeMillis[system] = near ? millis : nudgeMillis[system];
    return near;
  }

  /** Takes each frame in turn, with a time within some hours of it. */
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
        judgeBeidou(errorMillis);
      } else if (correction.linked && disputedFrames == 0) {
        judgeGlonass(errorMillis);
      }
    }
    correction.neighbour = frame;
    correction.linked = frame.more();
  }

  private void judgeBeidou(long errorMillis) {
    long corrected = beidou.millis + errorMillis;
    if (corrected == 0 || corrected == -Millis.BEIDOU_LAG) {
      beidou.vote(errorMillis, beidou.confirmed ? BEIDOU_VOTES : 1);
    }
  }

  private void judgeGlonass(long errorMillis) {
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
      long millis = nudgeMillis[system.ordinal()];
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
