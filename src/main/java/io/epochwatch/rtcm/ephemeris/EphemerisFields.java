package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout.Field;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout.Slot;
import io.epochwatch.rtcm.frame.BitReader;
import io.epochwatch.rtcm.frame.BitWriter;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import org.jspecify.annotations.Nullable;

/**
 * The field values of one RTCM ephemeris message, scaled to metres, seconds and radians. It reads
 * and writes the bits as an {@link EphemerisLayout} describes them. A field that the message type
 * lacks reads as zero.
 */
public final class EphemerisFields {
  private static final int FIELD_COUNT = Field.values().length;

  private final EphemerisLayout layout;
  private final double[] values = new double[FIELD_COUNT];

  EphemerisFields(EphemerisLayout layout) {
    this.layout = layout;
  }

  /** Reads a frame. Returns null if it is not an ephemeris, is too short or names no satellite. */
  public static @Nullable EphemerisFields read(Frame frame) {
    EphemerisLayout layout = EphemerisLayout.of(frame.type());
    BitReader bits = frame.body();
    if (layout == null || !bits.has(layout.bits())) {
      return null;
    }
    EphemerisFields fields = new EphemerisFields(layout);
    for (Slot slot : layout.slots()) {
      long coded =
          switch (slot.coding()) {
            case UNSIGNED -> bits.unsigned(slot.bits());
            case TWOS_COMPLEMENT -> bits.signed(slot.bits());
            case SIGN_AND_MAGNITUDE -> bits.signAndMagnitude(slot.bits());
          };
      fields.set(slot.field(), (double) coded * slot.unit());
    }
    return fields.integer(Field.SATELLITE) == 0 ? null : fields;
  }

  /**
   * Returns the complete frame. Angles and week numbers wrap around at the width of their fields.
   */
  byte[] toFrame() {
    BitWriter bits = new BitWriter(layout.type());
    for (Slot slot : layout.slots()) {
      long coded = Math.round(get(slot.field()) / slot.unit());
      if (slot.coding() == EphemerisLayout.Coding.SIGN_AND_MAGNITUDE) {
        bits.flag(coded < 0).put(slot.bits() - 1, Math.abs(coded));
      } else {
        bits.put(slot.bits(), coded);
      }
    }
    return bits.toFrame();
  }

  public EphemerisLayout layout() {
    return layout;
  }

  double get(Field field) {
    return values[field.ordinal()];
  }

  public int integer(Field field) {
    return (int) get(field);
  }

  Vector3 vector(Field x, Field y, Field z) {
    return new Vector3(get(x), get(y), get(z));
  }

  void set(Field field, double value) {
    values[field.ordinal()] = value;
  }

  void set(Field x, Field y, Field z, Vector3 vector) {
    set(x, vector.x());
    set(y, vector.y());
    set(z, vector.z());
  }

  /** Returns the toe as GPS time, taking the message's week number as it is, without rollovers. */
  public long statedToeMillis() {
    return layout.originMillis()
        + integer(Field.WEEK) * Millis.WEEK
        + integer(Field.TOE) * Millis.SECOND;
  }
}
