package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StreamDiagnostics;
import io.epochwatch.station.StreamRates;
import io.epochwatch.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the RTCM messages in which a station describes itself (position, equipment, date and
 * biases). It emits {@link StationMetadata} when their content changes, and {@link
 * StreamDiagnostics} when their pattern does, for example when the position stops coming. Changes
 * are emitted just before the next epoch, so that messages sent together produce one record.
 */
public final class StationMessageTracker {

  /** A longer step between epochs is a gap, in which the position may have been sent and lost. */
  private static final long LONGEST_STEP_MILLIS = Millis.MINUTE;

  /**
   * The position is overdue after this time or 1.5 times its longest recent interval, whichever is
   * longer.
   */
  private static final long SHORTEST_SILENCE_MILLIS = 15 * Millis.SECOND;

  /**
   * While the position is overdue, a new record is emitted each time the silence has grown by this
   * time or by a tenth, whichever is longer.
   */
  private static final long UPDATE_STEP_MILLIS = 5 * Millis.SECOND;

  /** Message 1013 carries the time of its sending, so it should be this near to the next epoch. */
  private static final long SAME_TIME_MILLIS = Millis.HOUR;

  private final Consumer<StationRecord> out;
  private final MetadataMerger metadata = new MetadataMerger();
  private final RepeatedValue<Integer> stationId = new RepeatedValue<>();
  private final MessageInterval position = new MessageInterval();

  private final MessageSchedule schedule = new MessageSchedule();
  private boolean hasGlonass;

  private final int[] idByType = new int[ObservationFrame.TYPES];
  private int lastId = StreamDiagnostics.NO_ID;
  private @Nullable StreamDiagnostics lastEmitted;

  /** The data clock: the time that the epochs so far cover, without the gaps between them. */
  private long dataMillis;

  private long lastEpochMillis;
  private long lastStepMillis = LONGEST_STEP_MILLIS;

  /** The time in the last 1013 minus the time of the epoch after it. */
  private long dateErrorMillis;

  private @Nullable Long statedMillis;

  public StationMessageTracker(Consumer<StationRecord> out) {
    this.out = out;
    Arrays.fill(idByType, StreamDiagnostics.NO_ID);
  }

  /** Takes a 1005 or 1006, and says whether it was well formed. */
  public boolean addPosition(Frame frame) {
    if (!metadata.addPosition(frame, dataMillis)) {
      return false;
    }
    position.received(dataMillis);
    return true;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  public boolean addEquipment(Frame frame) {
    return metadata.addEquipment(frame, dataMillis);
  }

  /** Takes a 1013, and says whether it was well formed. */
  public boolean addDate(Frame frame, LeapSeconds leap) {
    OptionalLong unixMillis = StationMessages.unixMillis(frame);
    unixMillis.ifPresent(millis -> statedMillis = Millis.ofUnix(millis, leap));
    return unixMillis.isPresent();
  }

  /** Takes every valid frame, to measure how often each type comes. */
  public void count(Frame frame) {
    schedule.add(frame, dataMillis);
  }

  public @Nullable StreamRates rates() {
    return schedule.rates(dataMillis);
  }

  /** Emits what was held back in case more data would come. */
  public void finish(boolean secondSourceSuspected) {
    metadata.applyPlaceholder(dataMillis, true);
    emitMetadata(secondSourceSuspected);
  }

  /**
   * Emits the records that have changed. Call it before each epoch is emitted.
   *
   * @param secondSourceSuspected a second source is suspected, so new metadata may not be this
   *     station's
   * @param secondSource the evidence of a second source in the observations, or empty
   */
  public void beforeEpoch(
      long timeMillis,
      List<ObservationFrame> frames,
      boolean secondSourceSuspected,
      String secondSource,
      RoverVerdict rover) {
    advance(timeMillis);
    for (ObservationFrame frame : frames) {
      hasGlonass |= frame.system() == GnssSystem.GLONASS && !frame.empty();
    }
    if (statedMillis != null) {
      dateErrorMillis = statedMillis - timeMillis;
      statedMillis = null;
    }
    stationId.update(idOf(frames), dataMillis);
    stationId.markPublished();
    emitMetadata(secondSourceSuspected);
    StreamDiagnostics diagnostics =
        diagnostics(secondSource.isEmpty() ? describeAlternation() : secondSource, rover);
    if (lastEmitted == null || !diagnostics.equals(lastEmitted)) {
      lastEmitted = diagnostics;
      out.accept(diagnostics);
    }
  }

  public void emitMetadata(boolean secondSourceSuspected) {
    if (secondSourceSuspected) {
      metadata.discardChange();
    }
    StationMetadata changed = metadata.takeChange();
    if (changed != null) {
      out.accept(changed);
    }
  }

  /**
   * Returns the epoch's station id. Some receivers use a different id for each message type, so the
   * id changes only when a type changes its id and no frame still uses the old one.
   */
  private int idOf(List<ObservationFrame> frames) {
    int id = lastId;
    boolean stillUsed = false;
    for (ObservationFrame frame : frames) {
      int own = frame.stationId();
      stillUsed |= own == lastId;
      id = idByType[frame.typeIndex()] == own ? id : own;
      idByType[frame.typeIndex()] = own;
    }
    lastId = stillUsed ? lastId : id;
    return lastId;
  }

  private void advance(long timeMillis) {
    long stepMillis = timeMillis - lastEpochMillis;
    lastEpochMillis = timeMillis;
    if (stepMillis > 0 && stepMillis <= LONGEST_STEP_MILLIS) {
      // The smaller of two steps, so that a short gap does not count either.
      dataMillis += Math.min(stepMillis, lastStepMillis);
      lastStepMillis = stepMillis;
    }
  }

  private String describeAlternation() {
    Integer alternate = stationId.alternate();
    return alternate == null
        ? metadata.equipmentConflict()
        : "the station ids " + stationId.value() + " and " + alternate + " take turns";
  }

  private StreamDiagnostics diagnostics(String secondSource, RoverVerdict rover) {
    long longestMillis = position.longestIntervalMillis();
    long silentMillis = position.silentMillis(dataMillis);
    double silentSeconds = 0;
    double intervalSeconds =
        lastEmitted == null ? Double.NaN : lastEmitted.positionIntervalSeconds();
    if (silentMillis > Math.max(SHORTEST_SILENCE_MILLIS, longestMillis * 3 / 2)) {
      double before = lastEmitted == null ? 0 : lastEmitted.positionSilentSeconds();
      boolean emitAgain =
          silentMillis - before * 1e3 >= Math.max(UPDATE_STEP_MILLIS, before * 1e3 / 10);
      silentSeconds = emitAgain ? silentMillis / 1e3 : before;
      intervalSeconds = longestMillis > 0 ? longestMillis / 1e3 : Double.NaN;
    }
    return new StreamDiagnostics(
        Objects.requireNonNullElse(stationId.value(), StreamDiagnostics.NO_ID),
        position.wasReceived(),
        silentSeconds,
        intervalSeconds,
        metadata.positionIsZero(),
        metadata.alternatePosition(),
        secondSource,
        rover);
  }

  public void addNotices(List<String> notices) {
    schedule.addNotices(notices, hasGlonass, dataMillis);
    metadata.addNotices(notices, dataMillis);
    if (Math.abs(dateErrorMillis) > SAME_TIME_MILLIS) {
      notices.add(
          "message 1013 gives a time that is "
              + Text.duration(Math.abs(dateErrorMillis) / 1e3)
              + (dateErrorMillis > 0 ? " after" : " before")
              + " that of the epochs: check the receiver's date, and --date");
    }
  }
}
