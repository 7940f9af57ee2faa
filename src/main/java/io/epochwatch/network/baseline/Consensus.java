package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.phase.AntennaSetup;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides by majority which of several neighbouring stations state their positions correctly. Those
 * are the references, which define the datum for the station that is being checked (the centre of
 * the {@link LocalAdjustment}).
 *
 * <p>Each station's stated minus adjusted position is its <i>shift</i>. Stations whose coordinates
 * are right in one frame have the same shift. Two stations disagree if their shifts differ by more
 * than the {@link Tolerance}. Every other station then votes for the one that it agrees with and is
 * clearly nearer to, or else abstains. A station that loses such a vote is outvoted, and is no
 * reference for the others.
 *
 * <p>Only exact positions (surveyed, or broadcast in RTCM) take part, unless the neighbours have
 * none. An antenna that is known to have moved takes no part.
 */
final class Consensus {
  private static final int CENTRE = 0;

  /** A voter must be nearer to one side by this share of its tolerance. */
  private static final double CLEAR_SHARE = 0.5;

  private final List<NetworkStation> members;
  private final Enu[] shifts;

  /** For each two members, the difference of their shifts as a share of its tolerance. */
  private final double[][] distances;

  private final List<Integer> voters = new ArrayList<>();
  private final boolean exact;

  /** {@code centreSigmas} is the number of standard deviations in the tolerance of the centre. */
  Consensus(LocalAdjustment adjustment, double centreSigmas) {
    members = adjustment.members();
    int count = members.size();
    shifts = new Enu[count];
    boolean anyExact = false;
    for (int i = 0; i < count; i++) {
      Vector3 stated = setup(i).stated();
      shifts[i] =
          stated == null
              ? Enu.ZERO
              : members.get(CENTRE).frame().toEnu(stated.minus(adjustment.position(i)));
      anyExact |= i != CENTRE && isEligible(setup(i), true);
    }
    exact = anyExact;
    distances = new double[count][count];
    for (int i = 0; i < count; i++) {
      if (isEligible(setup(i), exact)) {
        voters.add(i);
      }
      for (int j = 0; j < i; j++) {
        double sigmas = j == CENTRE ? centreSigmas : Tolerance.SIGMAS;
        distances[i][j] =
            Tolerance.of(adjustment.sigma(i, j), sigmas, setup(i).cancelsWith(setup(j)))
                .shareOf(shifts[i].minus(shifts[j]));
        distances[j][i] = distances[i][j];
      }
    }
  }

  /** Whether a station's stated position can serve as a reference. */
  static boolean isEligible(AntennaSetup setup, boolean exact) {
    return setup.stated() != null && !setup.displaced() && (!exact || setup.source().isExact());
  }

  /** Whether the references have exact positions. */
  boolean isExact() {
    return exact;
  }

  Enu shift(int member) {
    return shifts[member];
  }

  /**
   * The neighbours that define the frame: of those that are not outvoted, the most central one (the
   * medoid) and all that agree with it. If some of them disagree with the centre, the medoid is
   * chosen among these, so that an even split is reported. If all are outvoted, all are considered.
   * Empty if no neighbour is eligible.
   */
  List<Integer> references() {
    List<Integer> neighbours = new ArrayList<>(voters);
    neighbours.removeIf(member -> member == CENTRE);
    List<Integer> trusted = new ArrayList<>(neighbours);
    trusted.removeIf(this::isOutvoted);
    List<Integer> group = trusted.isEmpty() ? neighbours : trusted;
    List<Integer> opposed = new ArrayList<>(group);
    opposed.removeIf(member -> !voters.contains(CENTRE) || agree(member, CENTRE));
    if (!group.isEmpty()) {
      int medoid = medoidOf(opposed.isEmpty() ? group : opposed);
      group.removeIf(member -> !agree(member, medoid));
    }
    return group;
  }

  boolean isCentreOutvoted() {
    return isOutvoted(CENTRE);
  }

  boolean agreesWithCentre(int member) {
    return agree(member, CENTRE);
  }

  /**
   * The neighbours that agree both with the centre and with one that disagrees with it. They may
   * yet break a tie, as their baselines improve.
   */
  List<NetworkStation> abstainers() {
    List<NetworkStation> found = new ArrayList<>();
    for (int voter : voters) {
      if (voter != CENTRE
          && agree(voter, CENTRE)
          && voters.stream().anyMatch(other -> !agree(other, CENTRE) && agree(other, voter))) {
        found.add(members.get(voter));
      }
    }
    return found;
  }

  private boolean isOutvoted(int member) {
    for (int other : voters) {
      if (!agree(member, other) && votesFor(other, member) > votesFor(member, other)) {
        return true;
      }
    }
    return false;
  }

  /** Includes the member's own vote. */
  private int votesFor(int member, int opponent) {
    int votes = 0;
    for (int voter : voters) {
      if (agree(voter, member)
          && distances[voter][member] + CLEAR_SHARE <= distances[voter][opponent]) {
        votes++;
      }
    }
    return votes;
  }

  private boolean agree(int one, int other) {
    return distances[one][other] <= 1;
  }

  /** The candidate whose shift has the least sum of distances to those of all voters. */
  private int medoidOf(List<Integer> candidates) {
    int medoid = candidates.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (int candidate : candidates) {
      double meters = 0;
      for (int voter : voters) {
        meters += shifts[candidate].minus(shifts[voter]).length();
      }
      if (meters < least) {
        least = meters;
        medoid = candidate;
      }
    }
    return medoid;
  }

  private AntennaSetup setup(int member) {
    return members.get(member).setup();
  }
}
