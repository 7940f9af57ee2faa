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

/**
 * The mutable state of an incident (a fault that several stations share) while it is going on: the
 * affected stations, the start time and the latest description. An {@link IncidentRule} updates it
 * in each window, and {@link IncidentDetector} publishes immutable copies of it.
 */
final class OpenIncident implements State.Part {

  /** Symptoms with a common cause begin within this time of each other. */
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

  final LastPublishedState lastPublished = new LastPublishedState();

  OpenIncident(IncidentKind kind, String subject) {
    this.kind = kind;
    this.subject = subject;
  }

  /**
   * Records that a station is affected in {@code window}, and has been since the window {@code
   * since}.
   */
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
   * Records that the incident continues in this window, and removes the stations that have
   * recovered.
   *
   * @param evidence the sentence that describes the incident now
   * @param severity in a unit of the rule's choice. The closing event repeats the most severe
   *     sentence.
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

  /** Updates the region to the circle around the affected stations. */
  void locate(EvidenceWindow window) {
    List<StationEvidence> placed = window.placed(members.keySet());
    region = placed.isEmpty() ? region : Regions.around(placed);
  }

  /**
   * Returns the problems that the incident explains. A station is listed as an exception if its
   * problem began before the incident or has outlasted it.
   */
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
