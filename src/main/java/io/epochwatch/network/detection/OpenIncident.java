package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.Region;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An open incident: whom it hits, since when, and on what evidence. */
final class OpenIncident implements State.Part {
  /** One cause shows in a station's problems within this long of each other. */
  static final int TOGETHER_ROUNDS = 2 * EvidenceWindows.PER_MINUTE;

  private record Member(String station, long joinedRound, long hitRound) {
    static Member transfer(State state, Member value) {
      return new Member(
          state.of(value.station), state.of(value.joinedRound), state.of(value.hitRound));
    }
  }

  private IncidentKind kind;
  private String subject;
  private long sinceRound = Long.MAX_VALUE;
  private long confirmedRound;
  private final SortedMap<String, Member> members = new TreeMap<>();
  private final SortedSet<String> everHit = new TreeSet<>();
  private String text = "";
  private String textAtHeight = "";
  private double height = -1;
  private @Nullable Region region;

  /** What was last published of it. */
  final LastPublishedState telling = new LastPublishedState();

  OpenIncident(IncidentKind kind, String subject) {
    this.kind = kind;
    this.subject = subject;
  }

  /** Says that a station is hit in this round, and has been since an earlier one. */
  void hit(String station, long since, long round) {
    Member before = members.get(station);
    long joined =
        before != null && round - before.hitRound <= IncidentRule.RECOVERY_ROUNDS
            ? before.joinedRound
            : since;
    members.put(station, new Member(station, joined, round));
    everHit.add(station);
    sinceRound = telling.hasBegun() ? sinceRound : Math.min(sinceRound, Math.min(since, round));
  }

  /**
   * Says that the incident goes on in this round, and lets go of the stations that have recovered.
   *
   * @param severity in any unit of the rule's. The closing event repeats the severest evidence.
   */
  void confirm(long round, String evidence, double severity) {
    confirmedRound = round;
    text = evidence;
    if (severity > height) {
      height = severity;
      textAtHeight = evidence;
    }
    members.values().removeIf(member -> round - member.hitRound > IncidentRule.RECOVERY_ROUNDS);
  }

  /** Draws the region about the stations that it hits. */
  void locate(EvidenceWindow round) {
    List<StationEvidence> placed = round.placed(members.keySet());
    region = placed.isEmpty() ? region : Regions.around(placed);
  }

  /** The rule's list, less the problems that a station had before or has kept afterwards. */
  List<ExplainedProblem> explains(IncidentRule rule, EvidenceWindow round) {
    List<ExplainedProblem> explained = new ArrayList<>();
    for (ExplainedProblem kindOfProblem : rule.explains(this)) {
      List<String> except = new ArrayList<>();
      for (Member member : members.values()) {
        if (hasOwn(member, kindOfProblem, rule, round)) {
          except.add(member.station);
        }
      }
      explained.add(new ExplainedProblem(kindOfProblem.cause(), kindOfProblem.subject(), except));
    }
    return explained;
  }

  private boolean hasOwn(
      Member member, ExplainedProblem kindOfProblem, IncidentRule rule, EvidenceWindow round) {
    StationEvidence witness = round.find(member.station);
    for (SymptomFlag sign : witness == null ? List.<SymptomFlag>of() : witness.sample().signs()) {
      if (kindOfProblem.covers(sign.name(), sign.subject())
          && (sign.sinceRound() < member.joinedRound - TOGETHER_ROUNDS
              || round.number() - member.hitRound > IncidentRule.RECOVERY_ROUNDS
              || rule.isOwn(this, sign, member.joinedRound))) {
        return true;
      }
    }
    return false;
  }

  IncidentKind kind() {
    return kind;
  }

  String subject() {
    return subject;
  }

  void subject(String wider) {
    subject = wider;
  }

  long sinceRound() {
    return sinceRound;
  }

  long confirmedRound() {
    return confirmedRound;
  }

  boolean hits(String station) {
    return members.containsKey(station);
  }

  /** Sorted. */
  List<String> stations() {
    return List.copyOf(members.keySet());
  }

  /** Sorted. */
  List<String> everHit() {
    return List.copyOf(everHit);
  }

  String text() {
    return text;
  }

  String textAtHeight() {
    return textAtHeight;
  }

  @Nullable Region region() {
    return region;
  }

  @Override
  public void transfer(State state) {
    kind = state.of(kind);
    subject = state.of(subject);
    sinceRound = state.of(sinceRound);
    confirmedRound = state.of(confirmedRound);
    for (Member member :
        state.list(List.copyOf(members.values()), new Member("", 0, 0), Member::transfer)) {
      members.put(member.station, member);
    }
    everHit.addAll(state.list(everHit(), "", State::of));
    text = state.of(text);
    textAtHeight = state.of(textAtHeight);
    height = state.of(height);
    region = state.optional(region, new Region(0, 0, 0), OpenIncident::transferRegion);
    telling.transfer(state);
  }

  private static Region transferRegion(State state, Region value) {
    return new Region(
        state.of(value.latitudeDegrees()),
        state.of(value.longitudeDegrees()),
        state.of(value.radiusKilometers()));
  }
}
