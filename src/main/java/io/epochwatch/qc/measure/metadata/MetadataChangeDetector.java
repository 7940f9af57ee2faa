package io.epochwatch.qc.measure.metadata;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StreamDiagnostics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Detects changes in a station's declared receiver, antenna, position and station ID, which become
 * metadata events. It compares the metadata at each epoch with the last reported values. A field
 * that appears for the first time does not count as a change.
 */
public final class MetadataChangeDetector implements State.Part {

  /**
   * RTCM 1005 and 1006 have a resolution of 0.1 mm. A difference below 1 mm is taken for rounding.
   */
  private static final double SAME_PLACE_METERS = 0.001;

  /**
   * The tolerance for RINEX headers, which often hold the receiver's own fix at the start of the
   * file.
   */
  private static final double SAME_ROUGH_PLACE_METERS = 100;

  /**
   * Some receivers declare their current fix, which would cause an event every second. After three
   * changes in a row, position changes under WANDER_METERS are reported once per PAUSE_SECONDS.
   */
  private static final int CHANGES_BEFORE_PAUSE = 3;

  private static final double PAUSE_SECONDS = 600;
  private static final double WANDER_METERS = 100;

  private StationMetadata reference = StationMetadata.UNKNOWN;
  private GpsTime lastChange = new GpsTime(0);
  private int recentChanges;
  private int stationId = StreamDiagnostics.NO_ID;

  /**
   * The last object that matched the reference, cached to skip the comparison. It is not stored.
   */
  private @Nullable StationMetadata unchanged;

  /** Returns the changes to report at this epoch. The new values become the reference. */
  public List<MetadataChange.Field> update(GpsTime time, StationMetadata now, int id) {
    List<MetadataChange.Field> changes = update(time, now);
    if (id == stationId || id == StreamDiagnostics.NO_ID) {
      return changes;
    }
    if (stationId != StreamDiagnostics.NO_ID) {
      changes = new ArrayList<>(changes);
      changes.add(
          new MetadataChange.Field("stationId", String.valueOf(stationId), String.valueOf(id)));
    }
    stationId = id;
    return changes;
  }

  private List<MetadataChange.Field> update(GpsTime time, StationMetadata now) {
    double quietSeconds = Math.abs(time.secondsSince(lastChange));
    if (recentChanges == CHANGES_BEFORE_PAUSE && quietSeconds < PAUSE_SECONDS && onlyWanders(now)) {
      return List.of();
    }
    List<MetadataChange.Field> changes = compare(now);
    if (!changes.isEmpty()) {
      reference = merge(now, reference);
      recentChanges =
          quietSeconds > 2 * PAUSE_SECONDS ? 1 : Math.min(CHANGES_BEFORE_PAUSE, recentChanges + 1);
      lastChange = time;
    }
    return changes;
  }

  private boolean onlyWanders(StationMetadata now) {
    Vector3 from = reference.position();
    Vector3 to = now.position();
    return from != null
        && to != null
        && from.minus(to).length() < WANDER_METERS
        && now.withPosition(from, now.eccentricity()).equals(reference);
  }

  /**
   * Returns how the metadata differs from the reference. Fields that the reference lacked are
   * added.
   */
  @SuppressWarnings("ReferenceEquality")
  public List<MetadataChange.Field> compare(StationMetadata now) {
    if (now == unchanged) {
      return List.of();
    }
    List<MetadataChange.Field> changes = new ArrayList<>();
    if (reference.hasPlaceholderAntenna() && !now.antennaType().isEmpty()) {
      // A name that follows a placeholder is the first that is known of the antenna.
      reference = reference.withAntenna(now.antennaType(), now.antennaSerial());
    }
    reference = merge(reference, now);
    text(changes, "receiverType", reference.receiverType(), now.receiverType());
    text(changes, "receiverFirmware", reference.receiverFirmware(), now.receiverFirmware());
    text(changes, "receiverSerial", reference.receiverSerial(), now.receiverSerial());
    text(changes, "antennaType", reference.antennaType(), now.antennaType());
    text(changes, "antennaSerial", reference.antennaSerial(), now.antennaSerial());
    Vector3 from = reference.position();
    Vector3 to = now.position();
    double sameMeters =
        reference.approximate() || now.approximate() ? SAME_ROUGH_PLACE_METERS : SAME_PLACE_METERS;
    if (from != null && to != null && from.minus(to).length() > sameMeters) {
      changes.add(new MetadataChange.Field("position", format(from), format(to)));
    }
    Enu before = reference.eccentricity();
    Enu after = now.eccentricity();
    if (after.length() > 0 && before.minus(after).length() > SAME_PLACE_METERS) {
      changes.add(
          new MetadataChange.Field(
              "eccentricity", format(before.asVector()), format(after.asVector())));
    }
    unchanged = changes.isEmpty() ? now : null;
    return changes;
  }

  /** Changes the values that later metadata is compared with. */
  public void replaceReference(UnaryOperator<StationMetadata> change) {
    reference = change.apply(reference);
    unchanged = null;
  }

  /** The first metadata, with the fields that it lacks taken from the second. */
  public static StationMetadata merge(StationMetadata first, StationMetadata second) {
    return new StationMetadata(
        either(first.receiverType(), second.receiverType()),
        either(first.receiverFirmware(), second.receiverFirmware()),
        either(first.receiverSerial(), second.receiverSerial()),
        either(first.antennaType(), second.antennaType()),
        either(first.antennaSerial(), second.antennaSerial()),
        first.position() != null ? first.position() : second.position(),
        first.eccentricity().length() > 0 ? first.eccentricity() : second.eccentricity(),
        (first.position() != null ? first : second).approximate());
  }

  private static String either(String first, String second) {
    return first.isEmpty() ? second : first;
  }

  private static void text(
      List<MetadataChange.Field> changes, String name, String from, String to) {
    if (!to.isEmpty() && !to.equals(from)) {
      changes.add(new MetadataChange.Field(name, from, to));
    }
  }

  private static String format(Vector3 xyz) {
    return String.format(Locale.ROOT, "%.4f %.4f %.4f", xyz.x(), xyz.y(), xyz.z());
  }

  @Override
  public void transfer(State state) {
    reference = RecordCodecs.metadata(state, reference);
    lastChange = state.of(lastChange);
    recentChanges = state.of(recentChanges);
    stationId = state.version() >= 2 ? state.of(stationId) : stationId;
  }
}
