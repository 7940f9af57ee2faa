package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The health check for {@code missing_epochs} of a single satellite system. It reports a system
 * whose messages are repeatedly missing from epochs, or arrive less often than they used to. A
 * system that disappears altogether is reported as {@code system_lost} by another check.
 */
final class MissingMessages implements Symptom {

  /** The counts decay over this many of the system's own epochs. */
  private static final double MEMORY_EPOCHS = 40;

  private static final double FEWEST_HOLES = 5;

  /** Caps what one hole adds, so that a single long absence does not dominate the share. */
  private static final int MOST_EPOCHS_PER_HOLE = 10;

  /** A system with fewer satellites is not checked, since they can all fade at once by chance. */
  private static final int FEWEST_SATELLITES = 4;

  /** The number of epochs from which a system's rate is learnt before any counts as missing. */
  private static final int EPOCHS_TO_KNOW = 5;

  /** The recent counts of one system. A hole is a run of epochs that lack the system. */
  private static final class Messages implements State.Part {
    final Ewma intervalSeconds = new Ewma();
    final HysteresisAlarm alarm = new HysteresisAlarm(10, 30);
    int known;

    /** The span of the station's data since this system's last epoch, not counting gaps. */
    double awaySeconds;

    int satellites;
    double holes;
    double missed;
    double epochs;

    void received(int count, double ownSeconds, double stationSeconds, boolean explained) {
      // If the whole station has slowed down, that is not this system's fault.
      double usualSeconds = Math.max(intervalSeconds.value(), stationSeconds);
      long skipped = known < EPOCHS_TO_KNOW ? 0 : Math.round(awaySeconds / usualSeconds) - 1;
      boolean isHole =
          skipped > 0 && !explained && Math.min(satellites, count) >= FEWEST_SATELLITES;
      double fade = 1 - 1 / MEMORY_EPOCHS;
      holes = holes * fade + (isHole ? 1 : 0);
      missed = missed * fade + (isHole ? Math.min(skipped, MOST_EPOCHS_PER_HOLE) : 0);
      epochs = epochs * fade + 1;
      known = Math.min(EPOCHS_TO_KNOW, known + 1);
      if (known == EPOCHS_TO_KNOW && skipped <= 0 && alarm.isClear()) {
        intervalSeconds.learn(ownSeconds, ownSeconds);
      }
      satellites = count;
      awaySeconds = 0;
    }

    @Override
    public void transfer(State state) {
      intervalSeconds.transfer(state);
      alarm.transfer(state);
      known = state.of(known);
      awaySeconds = state.of(awaySeconds);
      satellites = state.of(satellites);
      holes = state.of(holes);
      missed = state.of(missed);
      epochs = state.of(epochs);
    }
  }

  private final @Nullable Messages[] systems = new Messages[GnssSystem.ALL.size()];
  private final int[] satellites = new int[systems.length];
  private final BooleanSupplier framesAreDamaged;

  /**
   * Holes are ignored while {@code framesAreDamaged} is true, since corrupt frames are then the
   * cause to report.
   */
  MissingMessages(BooleanSupplier framesAreDamaged) {
    this.framesAreDamaged = framesAreDamaged;
  }

  @Override
  public void count(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    double stationSeconds = checked.intervalSeconds();
    if (Double.isNaN(stationSeconds) || epoch.satelliteCount() == 0) {
      return;
    }
    Arrays.fill(satellites, 0);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      satellites[epoch.satellite(slot).system().ordinal()]++;
    }
    for (int index = 0; index < systems.length; index++) {
      GnssSystem system = GnssSystem.ALL.get(index);
      if (systems[index] == null && satellites[index] >= FEWEST_SATELLITES) {
        systems[index] = new Messages();
      }
      Messages messages = systems[index];
      if (messages != null && !checked.schedule().isFrozen(system)) {
        messages.awaySeconds += stationSeconds;
        if (satellites[index] > 0) {
          messages.received(
              satellites[index],
              checked.schedule().every(system) * stationSeconds,
              stationSeconds,
              framesAreDamaged.getAsBoolean());
        }
      }
    }
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    double limit = settings.limit(Limit.MISSING_EPOCHS_PERCENT);
    for (Messages messages : systems) {
      if (messages != null && messages.epochs > 0) {
        double percent = 100 * messages.missed / (messages.missed + messages.epochs);
        boolean gone = messages.awaySeconds > Symptom.WARM_UP_SECONDS + checked.intervalSeconds();
        messages.alarm.update(
            !gone && messages.holes >= FEWEST_HOLES && percent >= limit,
            gone || percent < limit / 2,
            percent,
            seconds);
      }
    }
  }

  @Override
  public void report(List<Problem> problems) {
    List<String> names = new ArrayList<>();
    double worstPercent = 0;
    for (GnssSystem system : GnssSystem.ALL) {
      Messages messages = systems[system.ordinal()];
      if (messages != null && messages.alarm.isRaised()) {
        names.add(system.displayName());
        worstPercent = Math.max(worstPercent, messages.alarm.lastBadValue());
      }
    }
    if (!names.isEmpty()) {
      String sentence =
          names.size() == 1
              ? "%s is missing from %d%% of the epochs that normally have it: its messages are being dropped"
              : "%s are missing from up to %d%% of the epochs that normally have them: their messages are being dropped";
      String subject = Text.list(names);
      problems.add(
          new Problem(
              Cause.MISSING_EPOCHS,
              subject,
              sentence.formatted(subject, Math.round(worstPercent))));
    }
  }

  @Override
  public void transfer(State state) {
    state.sparse(systems, system -> new Messages());
  }
}
