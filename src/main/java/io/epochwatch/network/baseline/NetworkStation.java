package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import io.epochwatch.qc.state.State;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One station in the check of coordinates: its antenna, its approximate and stated positions, its
 * baselines to its neighbours and its last verdict. The {@link CoordinateEngine} keeps one for each
 * station.
 */
final class NetworkStation implements State.Part {
  /**
   * A station that has had no usable snapshot for longer is not chosen as a neighbour, and one
   * whose baselines have had no data for longer does not pass.
   */
  private static final int ACTIVE_WINDOWS = PhaseSnapshot.WINDOWS_PER_HOUR;

  /**
   * Code positions do not wander this far, so the station is in another place. Within it, the
   * ranges are linear in the position to 1 mm.
   */
  private static final double ELSEWHERE_METERS = 200;

  /**
   * A stream repeats its position and its antenna's name within this time, so a new connection may
   * lack them until then.
   */
  private static final int METADATA_WINDOWS = 5;

  final String name;

  /** By the name of the other end. */
  final SortedMap<String, Baseline> baselines = new TreeMap<>();

  /** The outcome that was last published. */
  Outcome outcome = Outcome.NO_NEIGHBOUR;

  /** The last window for which a solution was published; zero before the first. */
  long publishedWindow;

  private AntennaSetup setup = AntennaSetup.BLANK;
  private LocalFrame frame = new LocalFrame(Vector3.ZERO);
  private Content content = Content.NO_ORBITS;
  private long heardWindow;
  private long usableWindow;

  /**
   * How many snapshots in a row have lacked metadata that the station had before. They are not
   * used.
   */
  private int lackingWindows;

  NetworkStation(String name) {
    this.name = name;
  }

  /**
   * Takes a snapshot, and restarts the station's baselines if its antenna is not the one that they
   * measured.
   */
  void accept(PhaseSnapshot snapshot) {
    heardWindow = snapshot.window();
    content = snapshot.content();
    AntennaSetup next = snapshot.setup();
    Vector3 position = next.approximate();
    if (position == null) {
      content = Content.NO_ORBITS;
      return;
    }
    boolean lacksMetadata =
        (next.type().isEmpty() && !setup.type().isEmpty())
            || (next.stated() == null && setup.stated() != null);
    lackingWindows = lacksMetadata ? lackingWindows + 1 : 0;
    if (lacksMetadata && lackingWindows <= METADATA_WINDOWS) {
      return;
    }
    if (next.movedWindow() > setup.movedWindow()
        || next.modelled() != setup.modelled()
        || !next.type().equals(setup.type())
        || position.minus(position()).length() > ELSEWHERE_METERS) {
      baselines.values().forEach(Baseline::restart);
    }
    setup = next;
    frame = position.equals(position()) ? frame : new LocalFrame(position);
    usableWindow = content == Content.USABLE ? heardWindow : usableWindow;
  }

  AntennaSetup setup() {
    return setup;
  }

  /** The approximate position of the antenna. */
  Vector3 position() {
    return frame.origin();
  }

  LocalFrame frame() {
    return frame;
  }

  double metersTo(NetworkStation other) {
    return position().minus(other.position()).length();
  }

  /** That of the last snapshot. */
  Content content() {
    return content;
  }

  long heardWindow() {
    return heardWindow;
  }

  /** The last window with a usable snapshot; zero before the first. */
  long usableWindow() {
    return usableWindow;
  }

  boolean isActive(long window) {
    return usableWindow >= window - ACTIVE_WINDOWS;
  }

  /** Whether it has measured baselines, and all end over an hour before its last snapshot. */
  boolean hasOnlyOldBaselines() {
    long newest = 0;
    for (Baseline baseline : baselines.values()) {
      SessionMean mean = baseline.mean();
      newest = mean == null ? newest : Math.max(newest, mean.lastWindow());
    }
    return newest > 0 && newest < heardWindow - ACTIVE_WINDOWS;
  }

  @Override
  public void transfer(State state) {
    outcome = state.of(outcome);
    publishedWindow = state.of(publishedWindow);
    setup = AntennaSetup.transfer(state, setup);
    content = state.of(content);
    heardWindow = state.of(heardWindow);
    usableWindow = state.of(usableWindow);
    lackingWindows = state.of(lackingWindows);
    Vector3 position = setup.approximate();
    if (state.restoring() && position != null) {
      frame = new LocalFrame(position);
    }
  }
}
