package io.epochwatch.qc.network;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.Rounds;
import io.epochwatch.qc.evidence.Sign;
import io.epochwatch.qc.incident.Explained;
import io.epochwatch.qc.incident.IncidentKind;
import java.util.List;
import java.util.stream.Stream;

/** All that is known of one kind of incident. A rule has no state: the stories hold that. */
interface Rule {
  /** Two stations that fail together are often one site's, and prove nothing. */
  int FEWEST_STATIONS = Neighbours.FEWEST;

  /** A station stays in an incident for this long after it was last hit, while it recovers. */
  int RECOVERY_ROUNDS = 3 * Rounds.PER_MINUTE;

  IncidentKind kind();

  /** Opens and confirms the stories of its kind, and names the stations that they hit. */
  void judge(Round round, Stories stories);

  /** For how long a story stays open unconfirmed, so that a fault which pauses is told once. */
  default int lingerRounds() {
    return RECOVERY_ROUNDS;
  }

  /** The problems that a story accounts for at its stations. */
  List<Explained> explains(Story story);

  /** Whether such a problem is the station's own after all, although it came with the story. */
  default boolean isOwn(Story story, Sign problem, long joinedRound) {
    return false;
  }

  static List<Explained> anyOf(Cause... causes) {
    return Stream.of(causes).map(cause -> new Explained(cause.key(), null)).toList();
  }
}
