package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.rtcm.frame.Millis;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bit layout of one RTCM ephemeris message (1019, 1020, 1041, 1042 or 1044 to 1046): its fields
 * in wire order, each with its width, coding and scale. {@link EphemerisFields} uses the same table
 * for reading and for writing. Units are metres, seconds and radians.
 */
public record EphemerisLayout(
    int type, GnssSystem system, KeplerEphemeris.Message message, List<Slot> slots) {

  /** The fields of all ephemeris messages, named as in the systems' interface control documents. */
  public enum Field {
    SATELLITE,
    WEEK,
    ACCURACY,
    HEALTH,
    SECOND_HEALTH,
    ISSUE,
    CLOCK_ISSUE,
    TOC,
    AF0,
    AF1,
    AF2,
    TGD,
    SECOND_TGD,
    TOE,
    SQRT_A,
    ECCENTRICITY,
    I0,
    IDOT,
    OMEGA0,
    OMEGA_DOT,
    PERIGEE,
    M0,
    DELTA_N,
    CUC,
    CUS,
    CRC,
    CRS,
    CIC,
    CIS,
    CHANNEL,
    FRAME_HOUR,
    FRAME_MINUTE,
    X,
    Y,
    Z,
    VX,
    VY,
    VZ,
    AX,
    AY,
    AZ,
    TAU,
    GAMMA,
    DAY,
    HAS_ALMANAC_DATA,
    FOUR_YEARS,
    UNUSED
  }

  enum Coding {
    UNSIGNED,
    TWOS_COMPLEMENT,
    SIGN_AND_MAGNITUDE
  }

  /** A field's place in a message; its value is the coded integer times the unit. */
  record Slot(Field field, int bits, Coding coding, double unit) {}

  /** The value of π by which the interface documents turn semicircles into radians. */
  private static final double SEMICIRCLE = 3.1415926535898;

  private static final List<EphemerisLayout> ALL =
      List.of(gps(), glonass(), navic(), beidou(), qzss(), galileo(false), galileo(true));

  public static @Nullable EphemerisLayout of(int type) {
    for (EphemerisLayout layout : ALL) {
      if (layout.type == type) {
        return layout;
      }
    }
    return null;
  }

  /** Returns the layout of the message that carries this ephemeris, or null for SBAS. */
  static @Nullable EphemerisLayout carrying(Ephemeris ephemeris) {
    boolean fnav =
        ephemeris instanceof KeplerEphemeris kepler
            && kepler.message() == KeplerEphemeris.Message.FNAV;
    for (EphemerisLayout layout : ALL) {
      if (layout.system == ephemeris.satellite().system()
          && fnav == (layout.message == KeplerEphemeris.Message.FNAV)) {
        return layout;
      }
    }
    return null;
  }

  int bits() {
    int bits = 0;
    for (Slot slot : slots) {
      bits += slot.bits;
    }
    return bits;
  }

  /** The GPS time at which the system's week 0 began. */
  long originMillis() {
    return switch (system) {
      case GALILEO -> GpsTime.GALILEO_WEEK_ZERO * Millis.WEEK;
      case BEIDOU -> GpsTime.BEIDOU_WEEK_ZERO * Millis.WEEK + Millis.BEIDOU_LAG;
      default -> 0;
    };
  }

  /** The period after which the week number rolls over. */
  public long weekPeriodMillis() {
    return switch (system) {
      case GALILEO -> 4096 * Millis.WEEK;
      case BEIDOU -> 8192 * Millis.WEEK;
      default -> 1024 * Millis.WEEK;
    };
  }

  private static EphemerisLayout gps() {
    return new Builder()
        .count(Field.SATELLITE, 6)
        .count(Field.WEEK, 10)
        .count(Field.ACCURACY, 4)
        .count(Field.UNUSED, 2)
        .angle(Field.IDOT, 14, 0x1p-43)
        .count(Field.ISSUE, 8)
        .gpsClock()
        .count(Field.CLOCK_ISSUE, 10)
        .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
        .signed(Field.TGD, 8, 0x1p-31)
        .count(Field.HEALTH, 6)
        .count(Field.UNUSED, 2)
        .build(1019, GnssSystem.GPS, KeplerEphemeris.Message.LEGACY);
  }

  private static EphemerisLayout qzss() {
    return new Builder()
        .count(Field.SATELLITE, 4)
        .gpsClock()
        .count(Field.ISSUE, 8)
        .orbit(16, 0x1p-5, 0x1p-29, 16, 16)
        .angle(Field.IDOT, 14, 0x1p-43)
        .count(Field.UNUSED, 2)
        .count(Field.WEEK, 10)
        .count(Field.ACCURACY, 4)
        .count(Field.HEALTH, 6)
        .signed(Field.TGD, 8, 0x1p-31)
        .count(Field.CLOCK_ISSUE, 10)
        .count(Field.UNUSED, 1)
        .build(1044, GnssSystem.QZSS, KeplerEphemeris.Message.LEGACY);
  }

  private static EphemerisLayout galileo(boolean inav) {
    Builder common =
        new Builder()
            .count(Field.SATELLITE, 6)
            .count(Field.WEEK, 12)
            .count(Field.ISSUE, 10)
            .count(Field.ACCURACY, 8)
            .angle(Field.IDOT, 14, 0x1p-43)
            .unsigned(Field.TOC, 14, 60)
            .signed(Field.AF2, 6, 0x1p-59)
            .signed(Field.AF1, 21, 0x1p-46)
            .signed(Field.AF0, 31, 0x1p-34)
            .orbit(16, 0x1p-5, 0x1p-29, 14, 60)
            .signed(Field.TGD, 10, 0x1p-32);
    // Each health field is a signal's status and validity: E5b then E1-B, or E5a.
    return inav
        ? common
            .signed(Field.SECOND_TGD, 10, 0x1p-32)
            .count(Field.SECOND_HEALTH, 3)
            .count(Field.HEALTH, 3)
            .count(Field.UNUSED, 2)
            .build(1046, GnssSystem.GALILEO, KeplerEphemeris.Message.INAV)
        : common
            .count(Field.HEALTH, 3)
            .count(Field.UNUSED, 7)
            .build(1045, GnssSystem.GALILEO, KeplerEphemeris.Message.FNAV);
  }

  private static EphemerisLayout beidou() {
    return new Builder()
        .count(Field.SATELLITE, 6)
        .count(Field.WEEK, 13)
        .count(Field.ACCURACY, 4)
        .angle(Field.IDOT, 14, 0x1p-43)
        .count(Field.ISSUE, 5)
        .unsigned(Field.TOC, 17, 8)
        .signed(Field.AF2, 11, 0x1p-66)
        .signed(Field.AF1, 22, 0x1p-50)
        .signed(Field.AF0, 24, 0x1p-33)
        .count(Field.CLOCK_ISSUE, 5)
        .orbit(18, 0x1p-6, 0x1p-31, 17, 8)
        .signed(Field.TGD, 10, 1e-10)
        .signed(Field.SECOND_TGD, 10, 1e-10)
        .count(Field.HEALTH, 1)
        .build(1042, GnssSystem.BEIDOU, KeplerEphemeris.Message.LEGACY);
  }

  private static EphemerisLayout navic() {
    return new Builder()
        .count(Field.SATELLITE, 6)
        .count(Field.WEEK, 10)
        .signed(Field.AF0, 22, 0x1p-31)
        .signed(Field.AF1, 16, 0x1p-43)
        .signed(Field.AF2, 8, 0x1p-55)
        .count(Field.ACCURACY, 4)
        .unsigned(Field.TOC, 16, 16)
        .signed(Field.TGD, 8, 0x1p-31)
        .angle(Field.DELTA_N, 22, 0x1p-41)
        .count(Field.ISSUE, 8)
        .count(Field.UNUSED, 10)
        .count(Field.HEALTH, 2)
        .signed(Field.CUC, 15, 0x1p-28)
        .signed(Field.CUS, 15, 0x1p-28)
        .signed(Field.CIC, 15, 0x1p-28)
        .signed(Field.CIS, 15, 0x1p-28)
        .signed(Field.CRC, 15, 0x1p-4)
        .signed(Field.CRS, 15, 0x1p-4)
        .angle(Field.IDOT, 14, 0x1p-43)
        .angle(Field.M0, 32, 0x1p-31)
        .unsigned(Field.TOE, 16, 16)
        .unsigned(Field.ECCENTRICITY, 32, 0x1p-33)
        .unsigned(Field.SQRT_A, 32, 0x1p-19)
        .angle(Field.OMEGA0, 32, 0x1p-31)
        .angle(Field.PERIGEE, 32, 0x1p-31)
        .angle(Field.OMEGA_DOT, 22, 0x1p-41)
        .angle(Field.I0, 32, 0x1p-31)
        .count(Field.UNUSED, 4)
        .build(1041, GnssSystem.NAVIC, KeplerEphemeris.Message.LEGACY);
  }

  private static EphemerisLayout glonass() {
    return new Builder()
        .count(Field.SATELLITE, 6)
        .count(Field.CHANNEL, 5)
        .count(Field.UNUSED, 4)
        .count(Field.FRAME_HOUR, 5)
        .count(Field.FRAME_MINUTE, 6)
        .count(Field.UNUSED, 1)
        .count(Field.HEALTH, 1)
        .count(Field.UNUSED, 1)
        .count(Field.ISSUE, 7)
        .axis(Field.VX, Field.X, Field.AX)
        .axis(Field.VY, Field.Y, Field.AY)
        .axis(Field.VZ, Field.Z, Field.AZ)
        .count(Field.UNUSED, 1)
        .magnitude(Field.GAMMA, 11, 0x1p-40)
        .count(Field.UNUSED, 3)
        .magnitude(Field.TAU, 22, 0x1p-30)
        .count(Field.UNUSED, 15)
        .count(Field.DAY, 11)
        .count(Field.UNUSED, 2)
        .count(Field.HAS_ALMANAC_DATA, 1)
        .count(Field.UNUSED, 43)
        .count(Field.FOUR_YEARS, 5)
        .count(Field.UNUSED, 30)
        .build(1020, GnssSystem.GLONASS, KeplerEphemeris.Message.LEGACY);
  }

  private static final class Builder {
    private final List<Slot> slots = new ArrayList<>();

    Builder count(Field field, int bits) {
      return unsigned(field, bits, 1);
    }

    Builder unsigned(Field field, int bits, double unit) {
      slots.add(new Slot(field, bits, Coding.UNSIGNED, unit));
      return this;
    }

    Builder signed(Field field, int bits, double unit) {
      slots.add(new Slot(field, bits, Coding.TWOS_COMPLEMENT, unit));
      return this;
    }

    Builder magnitude(Field field, int bits, double unit) {
      slots.add(new Slot(field, bits, Coding.SIGN_AND_MAGNITUDE, unit));
      return this;
    }

    Builder angle(Field field, int bits, double semicircles) {
      return signed(field, bits, semicircles * SEMICIRCLE);
    }

    Builder gpsClock() {
      return unsigned(Field.TOC, 16, 16)
          .signed(Field.AF2, 8, 0x1p-55)
          .signed(Field.AF1, 16, 0x1p-43)
          .signed(Field.AF0, 22, 0x1p-31);
    }

    /** The run from Crs to OMEGA DOT, which four systems send in the same order. */
    Builder orbit(int harmonicBits, double meters, double radians, int toeBits, int toeSeconds) {
      return signed(Field.CRS, harmonicBits, meters)
          .angle(Field.DELTA_N, 16, 0x1p-43)
          .angle(Field.M0, 32, 0x1p-31)
          .signed(Field.CUC, harmonicBits, radians)
          .unsigned(Field.ECCENTRICITY, 32, 0x1p-33)
          .signed(Field.CUS, harmonicBits, radians)
          .unsigned(Field.SQRT_A, 32, 0x1p-19)
          .unsigned(Field.TOE, toeBits, toeSeconds)
          .signed(Field.CIC, harmonicBits, radians)
          .angle(Field.OMEGA0, 32, 0x1p-31)
          .signed(Field.CIS, harmonicBits, radians)
          .angle(Field.I0, 32, 0x1p-31)
          .signed(Field.CRC, harmonicBits, meters)
          .angle(Field.PERIGEE, 32, 0x1p-31)
          .angle(Field.OMEGA_DOT, 24, 0x1p-43);
    }

    Builder axis(Field velocity, Field position, Field acceleration) {
      return magnitude(velocity, 24, 1000 * 0x1p-20)
          .magnitude(position, 27, 1000 * 0x1p-11)
          .magnitude(acceleration, 5, 1000 * 0x1p-30);
    }

    EphemerisLayout build(int type, GnssSystem system, KeplerEphemeris.Message message) {
      return new EphemerisLayout(type, system, message, List.copyOf(slots));
    }
  }
}
