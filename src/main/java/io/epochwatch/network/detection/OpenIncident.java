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
  static final int TOGETHER_WINDOWS = 2 * EvidenceWindows.PER_MINUTE;

  private record Member(String station, long joinedWindow, long hitWindow) {
    static Member transfer(State state, Member value) {
      return new Member(
          state.of(value.station), state.of(value.joinedWindow), state.of(value.hitWindow));
    }
  }

  private IncidentKind kind;
  private String subject;
  private long sinceWindow = Long.MAX_VALUE;
  private long confirmedWindow;
  private final SortedMap<String, Member> members = new TreeMap<>();
  private final SortedSet<String> everHit = new TreeSet<>();
  private String text = "";
  private String peakText = "";
  private double peakSeverity = -1;
  private @Nullable Region region;

  /** What was last published of it. */
  final LastPublishedState lastPublished = new LastPublishedState();

  OpenIncident(IncidentKind kind, String subject) {
    this.kind = kind;
    this.subject = subject;
  }

  /** Says that a station is hit in this round, and has been since an earlier one. */
  void hit(String station, long since, long window) {
    Member before = members.get(station);
    long joined =
        before != null && window - before.hitWindow <= IncidentRule.RECOVERY_WINDOWS
            ? before.joinedWindow
            : since;
    members.put(station, new Member(station, joined, window));
    everHit.add(station);
    sinceWindow =
        lastPublished.exists() ? sinceWindow : Math.min(sinceWindow, Math.min(since, window));
  }

  /**
   * Says that the incident goes on in this round, and lets go of the stations that have recovered.
   *
   * @param severity in any unit of the rule's. The closing event repeats the severest evidence.
   */
  void confirm(long window, String evidence, double severity) {
    confirmedWindow = window;
    text = evidence;
    if (severity > peakSeverity) {
      peakSeverity = severity;
      peakText = evidence;
    }
    members.values().removeIf(member -> window - member.hitWindow > IncidentRule.RECOVERY_WINDOWS);
  }

  /** Draws the region about the stations that it hits. */
  void locate(EvidenceWindow window) {
    List<StationEvidence> placed = window.placed(members.keySet());
    region = placed.isEmpty() ? region : Regions.around(placed);
  }

  /** The rule's list, less the problems that a station had before or has kept afterwards. */
  List<ExplainedProblem> explains(IncidentRule rule, EvidenceWindow window) {
    List<ExplainedProblem> explained = new ArrayList<>();
    for (ExplainedProblem kindOfProblem : rule.explains(this)) {
      List<String> except = new ArrayList<>();
      for (Member member : members.values()) {
        if (hasOwn(member, kindOfProblem, rule, window)) {
          except.add(member.station);
        }
      }
      explained.add(new ExplainedProblem(kindOfProblem.cause(), kindOfProblem.subject(), except));
    }
    return explained;
  }

  private boolean hasOwn(
      Member member, ExplainedProblem kindOfProblem, IncidentRule rule, EvidenceWindow window) {
    StationEvidence station = window.find(member.station);
    for (SymptomFlag flag : station == null ? List.<SymptomFlag>of() : station.sample().flags()) {
      if (kindOfProblem.covers(flag.name(), flag.subject())
          && (flag.sinceWindow() < member.joinedWindow - TOGETHER_WINDOWS
              || window.number() - member.hitWindow > IncidentRule.RECOVERY_WINDOWS
              || rule.isOwn(this, flag, member.joinedWindow))) {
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

  long sinceWindow() {
    return sinceWindow;
  }

  long confirmedWindow() {
    return confirmedWindow;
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

  String peakText() {
    return peakText;
  }

  @Nullable Region region() {
    return region;
  }

  @Override
  public void transfer(State state) {
    kind = state.of(kind);
    subject = state.of(subject);
    sinceWindow = state.of(sinceWindow);
    confirmedWindow = state.of(confirmedWindow);
    for (Member member :
        state.list(List.copyOf(members.values()), new Member("", 0, 0), Member::transfer)) {
      members.put(member.station, member);
    }
    everHit.addAll(state.list(everHit(), "", State::of));
    text = state.of(text);
    peakText = state.of(peakText);
    peakSeverity = state.of(peakSeverity);
    region = state.optional(region, new Region(0, 0, 0), OpenIncident::transferRegion);
    lastPublished.transfer(state);
  }

  private static Region transferRegion(State state, Region value) {
    return new Region(
        state.of(value.latitudeDegrees()),
        state.of(value.longitudeDegrees()),
        state.of(value.radiusKilometers()));
  }
}
