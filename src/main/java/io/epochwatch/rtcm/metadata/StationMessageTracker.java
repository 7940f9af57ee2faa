package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.StreamDiagnostics;
import io.epochwatch.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows what a stream says about its station, and the pattern in which it says it. Changes wait
 * for the next epoch, so that the messages of one burst make one record.
 */
public final class StationMessageTracker {

  /** A longer step between epochs is a gap, in which the position may have been sent and lost. */
  private static final long LONGEST_STEP_MILLIS = Millis.MINUTE;

  /** The position is late after this, or after half as long again as its longest recent pause. */
  private static final long SHORTEST_SILENCE_MILLIS = 15 * Millis.SECOND;

  /** A growing silence is told again after this, or after a tenth of itself. */
  private static final long RETELL_MILLIS = 5 * Millis.SECOND;

  /** Few stations send their position less often. */
  private static final long NOTICE_AFTER_MILLIS = Millis.MINUTE;

  /** Another message has stopped after so many of its pauses, and at least a minute. */
  private static final int PAUSES_TO_STOP = 5;

  /** A 1013 tells the time of its sending, so it is never far from an epoch's. */
  private static final long SAME_TIME_MILLIS = Millis.HOUR;

  private final Consumer<StationRecord> out;
  private final MetadataMerger metadata = new MetadataMerger();
  private final RepeatedValue<Integer> stationId = new RepeatedValue<>();
  private final MessageInterval position = new MessageInterval();

  /** By type: the messages about equipment and biases, which rovers also need. */
  private final Map<Integer, MessageInterval> descriptions = new TreeMap<>();

  private final int[] idByType = new int[ObservationFrame.TYPES];
  private int lastId = StreamDiagnostics.NO_ID;
  private @Nullable StreamDiagnostics told;

  /** The time that the epochs so far cover, without gaps. */
  private long dataMillis;

  private long lastEpochMillis;
  private long lastStepMillis = LONGEST_STEP_MILLIS;

  /** What the last 1013 said, less the time of the epoch after it. */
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
    position.came(dataMillis);
    return true;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  public boolean addEquipment(Frame frame) {
    note(frame);
    return metadata.addEquipment(frame, dataMillis);
  }

  /** Takes a 1230, and says whether it was well formed. */
  public boolean addBiases(Frame frame) {
    note(frame);
    return StationMessages.hasGlonassBiases(frame);
  }

  /** Takes a 1013, and says whether it was well formed. */
  public boolean addDate(Frame frame, LeapSeconds leap) {
    OptionalLong unixMillis = StationMessages.unixMillis(frame);
    unixMillis.ifPresent(millis -> statedMillis = Millis.ofUnix(millis, leap));
    return unixMillis.isPresent();
  }

  private void note(Frame frame) {
    descriptions.computeIfAbsent(frame.type(), type -> new MessageInterval()).came(dataMillis);
  }

  /**
   * Emits what has changed, ahead of an epoch.
   *
   * @param doubtful another source has been heard lately, so new metadata may be its word
   * @param secondSource what the observations show of one, or empty
   */
  public void beforeEpoch(
      long timeMillis, List<ObservationFrame> frames, boolean doubtful, String secondSource) {
    advance(timeMillis);
    if (statedMillis != null) {
      dateErrorMillis = statedMillis - timeMillis;
      statedMillis = null;
    }
    stationId.say(idOf(frames), dataMillis);
    stationId.establish();
    emitMetadata(doubtful);
    StreamDiagnostics signs = signs(secondSource.isEmpty() ? rivalry() : secondSource);
    if (told == null || !signs.equals(told)) {
      told = signs;
      out.accept(signs);
    }
  }

  public void emitMetadata(boolean doubtful) {
    if (doubtful) {
      metadata.discardChange();
    }
    StationMetadata changed = metadata.takeChange();
    if (changed != null) {
      out.accept(changed);
    }
  }

  /** Some receivers give each message type an id of its own, so only a type's new id is news. */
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

  private String rivalry() {
    Integer rival = stationId.rival();
    return rival == null
        ? metadata.rivalEquipment()
        : "the station ids " + stationId.value() + " and " + rival + " take turns";
  }

  private StreamDiagnostics signs(String secondSource) {
    long longestMillis = position.pauseMillis();
    long silentMillis = position.silentMillis(dataMillis);
    double silentSeconds = 0;
    double intervalSeconds = told == null ? Double.NaN : told.positionIntervalSeconds();
    if (silentMillis > Math.max(SHORTEST_SILENCE_MILLIS, longestMillis * 3 / 2)) {
      double before = told == null ? 0 : told.positionSilentSeconds();
      boolean retell = silentMillis - before * 1e3 >= Math.max(RETELL_MILLIS, before * 1e3 / 10);
      silentSeconds = retell ? silentMillis / 1e3 : before;
      intervalSeconds = longestMillis > 0 ? longestMillis / 1e3 : Double.NaN;
    }
    return new StreamDiagnostics(
        Objects.requireNonNullElse(stationId.value(), StreamDiagnostics.NO_ID),
        position.wasHeard(),
        silentSeconds,
        intervalSeconds,
        metadata.positionIsZero(),
        metadata.rivalPosition(),
        secondSource);
  }

  public void addNotices(List<String> notices) {
    descriptions.forEach(
        (type, rhythm) -> {
          if (rhythm.isKnown()
              && rhythm.silentMillis(dataMillis)
                  > Math.max(NOTICE_AFTER_MILLIS, PAUSES_TO_STOP * rhythm.pauseMillis())) {
            notices.add(
                "message "
                    + type
                    + " came every "
                    + Text.duration(rhythm.pauseMillis() / 1e3)
                    + " and has stopped");
          }
        });
    if (Math.abs(dateErrorMillis) > SAME_TIME_MILLIS) {
      notices.add(
          "message 1013 gives a time that is "
              + Text.duration(Math.abs(dateErrorMillis) / 1e3)
              + (dateErrorMillis > 0 ? " after" : " before")
              + " that of the epochs: check the receiver's date, and --date");
    }
    if (!position.wasHeard() && dataMillis >= NOTICE_AFTER_MILLIS) {
      notices.add(
          "the stream gives no position, without which no rover can use it: send 1005 or 1006");
    }
  }
}
