package io.epochwatch.qc.health.sky;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.state.State;

/**
 * The share of the time that each system's satellites are tracked in each ring of the {@link
 * SkyGrid}. Some receivers have a higher mask for one system, or spend their last channels on
 * another. The obstruction check needs to know this, because a missing satellite of such a system
 * does not show that its direction is blocked.
 */
public final class SystemShares implements State.Part {

  /** About three crossings of a ring, so that one pass does not decide. */
  private static final double SECONDS_TO_KNOW = 3600;

  /** Systems that a receiver treats alike still differ a little, since their tracks do. */
  private static final double LEAST_SHARE_OF_THE_BEST = 0.85;

  private final EwmaTable shares = new EwmaTable(GnssSystem.ALL.size() * SkyGrid.RINGS);

  public void learn(GnssSystem system, int cell, double share, double seconds) {
    shares.learn(index(system, cell), share, seconds);
  }

  /** Whether the system is known to be tracked at the cell's elevation about as well as any. */
  public boolean isTrackedLikeTheBest(GnssSystem system, int cell) {
    double best = 0;
    for (GnssSystem other : GnssSystem.ALL) {
      double share = shares.known(index(other, cell), SECONDS_TO_KNOW);
      best = share > best ? share : best;
    }
    return shares.known(index(system, cell), SECONDS_TO_KNOW) >= LEAST_SHARE_OF_THE_BEST * best;
  }

  void fade(double share) {
    shares.fade(share);
  }

  private static int index(GnssSystem system, int cell) {
    return system.ordinal() * SkyGrid.RINGS + SkyGrid.ring(cell);
  }

  @Override
  public void transfer(State state) {
    shares.transfer(state);
  }
}
