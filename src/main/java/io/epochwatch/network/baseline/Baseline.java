package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The GNSS baseline between two neighbouring stations: the vector between their antennas, measured
 * from carrier phases. Their common data are cut into independent sessions of six hours. The result
 * is the weighted mean of the last day's sessions, including the one that is running.
 */
final class Baseline implements State.Part {
  private static final int SESSION_WINDOWS = 6 * PhaseSnapshot.WINDOWS_PER_HOUR;

  /**
   * While data arrive, a session is dropped this long after its end. While none arrive, all
   * sessions are kept until the newest is this old.
   */
  static final int MEMORY_WINDOWS = 24 * PhaseSnapshot.WINDOWS_PER_HOUR;

  /**
   * A longer gap ends the session, since an antenna may have been moved unseen while its station
   * was off.
   */
  private static final int LONGEST_GAP_WINDOWS = 5;

  /**
   * The satellites' clocks are not predictable enough to difference epochs that are further apart.
   */
  private static final int MOST_APART_MILLIS = 30_100;

  /**
   * A session that is this far from the earlier ones shows that an antenna has moved, and replaces
   * them.
   */
  private static final double STEP_SIGMAS = 8;

  final NetworkStation from;
  final NetworkStation to;

  private List<Session> closed = new ArrayList<>();
  private @Nullable BaselineFilter filter;

  /** It follows from the other fields, so it is not stored. */
  private @Nullable SessionMean mean;

  Baseline(NetworkStation from, NetworkStation to) {
    this.from = from;
    this.to = to;
  }

  NetworkStation otherEnd(NetworkStation end) {
    return end == from ? to : from;
  }

  /** Null until there are enough observations. */
  @Nullable SessionMean mean() {
    return mean;
  }

  /** Whether a session is running, because both ends have lately had usable data. */
  boolean isRunning() {
    return filter != null;
  }

  /** Forgets all sessions, because an antenna has moved or was changed. */
  void restart() {
    closed.clear();
    filter = null;
    mean = null;
  }

  /** Takes the window's snapshots, which are null for a station that has no usable one. */
  void update(long window, @Nullable PhaseSnapshot atFrom, @Nullable PhaseSnapshot atTo) {
    double varianceFactor = filter == null ? 1 : filter.varianceFactor();
    if (filter != null
        && (window - filter.firstWindow() >= SESSION_WINDOWS
            || window - filter.lastWindow() > LONGEST_GAP_WINDOWS)) {
      closeSession();
    }
    if (filter != null || (!closed.isEmpty() && isOld(closed.get(closed.size() - 1), window))) {
      closed.removeIf(session -> isOld(session, window));
    }
    if (atFrom != null
        && atTo != null
        && Math.abs(atFrom.offsetMillis() - atTo.offsetMillis()) <= MOST_APART_MILLIS) {
      if (filter == null) {
        filter = new BaselineFilter(from.position(), to.position(), window, varianceFactor);
      }
      if (!filter.update(atFrom, atTo)) {
        // Only this window is lost: the estimate is still that of the one before.
        closeSession();
      }
    }
    mean = SessionMean.of(sessions(), to.frame());
  }

  private void closeSession() {
    closed = sessions();
    filter = null;
  }

  private static boolean isOld(Session session, long window) {
    return session.lastWindow() < window - MEMORY_WINDOWS;
  }

  /** The sessions that count, oldest first. */
  private List<Session> sessions() {
    List<Session> sessions = new ArrayList<>(closed);
    Session running = filter == null ? null : filter.session(from.setup(), to.setup());
    if (running != null) {
      SessionMean earlier = SessionMean.of(closed, to.frame());
      SessionMean latest = SessionMean.of(List.of(running), to.frame());
      if (earlier != null
          && latest != null
          && latest.sigmasFrom(earlier, to.frame()) > STEP_SIGMAS) {
        sessions.clear();
      }
      sessions.add(running);
    }
    return sessions;
  }

  @Override
  public void transfer(State state) {
    closed = state.list(closed, Session.BLANK, Session::transfer);
    if (state.of(filter != null)) {
      filter = filter == null ? new BaselineFilter(Vector3.ZERO, Vector3.ZERO, 0, 1) : filter;
      filter.transfer(state);
    }
    if (state.restoring()) {
      mean = SessionMean.of(sessions(), to.frame());
    }
  }
}
