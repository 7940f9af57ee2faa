package io.epochwatch.qc.health.stream;

import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.RoverFault;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a stream's codes do not fit the orbits: they give no position although many
 * satellites have orbits, or they fit another time than their tag. The decoder cannot see that,
 * because it has no orbits and the observations still agree with each other.
 */
final class PositionFit implements State.Part {
  /**
   * Four more than a position needs. Each system has its own clock, so its n satellites count as n
   * − 1.
   */
  private static final int FEWEST_DIFFERENCES = 7;

  /** This moves ranges by up to 8 m. Errors of the codes can imitate a few milliseconds. */
  private static final double LEAST_TAG_ERROR_SECONDS = 0.01;

  /** The tags are wrong after this many fixes that show it, less those that do not. */
  private static final int VOTES_FOR_WRONG_TAGS = 5;

  /** A fix is tried every 10 s. One from a single system, which counts too, is tried every 60 s. */
  private static final double SECONDS_WITHOUT_FIX = 65;

  /** Slow data gets a fix from a single system only every tenth epoch. */
  private static final double INTERVALS_WITHOUT_FIX = 21;

  private double secondsWithoutFix;

  private boolean hadFix;

  private int votesForWrongTags;

  /** The error of the tags while they are found wrong, and otherwise zero. */
  private double tagErrorSeconds;

  /** It stops counting at {@link #VOTES_FOR_WRONG_TAGS}. */
  private int fixesWithRightTags;

  /** Whether the fault is one of this check's, and has been there ever since there were orbits. */
  boolean hasAlwaysHad(RoverFault.Kind kind) {
    return (kind == RoverFault.Kind.NO_POSITION_FIT && !hadFix)
        || (kind == RoverFault.Kind.WRONG_TIME_TAGS && fixesWithRightTags < VOTES_FOR_WRONG_TAGS);
  }

  void count(CheckedEpoch checked) {
    boolean hasFix = !checked.fixes().isEmpty();
    hadFix |= hasFix;
    secondsWithoutFix = hasFix ? 0 : secondsWithoutFix;
    if (Math.abs(checked.tagErrorSeconds()) >= LEAST_TAG_ERROR_SECONDS) {
      votesForWrongTags = Math.min(VOTES_FOR_WRONG_TAGS, votesForWrongTags + 1);
      if (votesForWrongTags == VOTES_FOR_WRONG_TAGS && tagErrorSeconds == 0) {
        tagErrorSeconds = checked.tagErrorSeconds();
      }
    } else if (!Double.isNaN(checked.tagErrorSeconds())) {
      votesForWrongTags = Math.max(0, votesForWrongTags - 1);
      tagErrorSeconds = votesForWrongTags == 0 ? 0 : tagErrorSeconds;
      fixesWithRightTags = Math.min(VOTES_FOR_WRONG_TAGS, fixesWithRightTags + (hasFix ? 1 : 0));
    }
  }

  /** Returns the fault, or null while there is none. */
  @Nullable RoverFault evaluate(CheckedEpoch checked, double seconds) {
    if (tagErrorSeconds != 0) {
      return RoverFault.ofStream(
          RoverFault.Kind.WRONG_TIME_TAGS,
          "about %s ms %s"
              .formatted(
                  Math.round(1e3 * Math.abs(tagErrorSeconds)),
                  tagErrorSeconds > 0 ? "later" : "earlier"));
    }
    int satellites = 0;
    int systems = 0;
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      // An orbit without a clock gives a direction, but no range.
      if (checked.sky().hasModel(slot) && checked.codeBands(slot) > 0) {
        satellites++;
        systems |= 1 << checked.epoch().satellite(slot).system().ordinal();
      }
    }
    if (satellites - Integer.bitCount(systems) < FEWEST_DIFFERENCES) {
      return null;
    }
    secondsWithoutFix += seconds;
    return secondsWithoutFix
            < Math.max(SECONDS_WITHOUT_FIX, INTERVALS_WITHOUT_FIX * checked.intervalSeconds())
        ? null
        : RoverFault.ofStream(RoverFault.Kind.NO_POSITION_FIT, String.valueOf(satellites));
  }

  @Override
  public void transfer(State state) {
    secondsWithoutFix = state.of(secondsWithoutFix);
    hadFix = state.of(hadFix);
    votesForWrongTags = state.of(votesForWrongTags);
    tagErrorSeconds = state.of(tagErrorSeconds);
    fixesWithRightTags = state.of(fixesWithRightTags);
  }
}
