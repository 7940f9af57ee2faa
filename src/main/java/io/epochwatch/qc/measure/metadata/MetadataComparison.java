package io.epochwatch.qc.measure.metadata;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.position.ExpectedPosition;
import io.epochwatch.qc.measure.position.PositionMistakes;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Keyed;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Compares what a station declares with what its operator expects: the position, the antenna
 * height, the antenna and the receiver. The health checks, the status and the reports all ask here.
 * It needs neither epochs nor orbits.
 */
public record MetadataComparison(StationSettings settings, StationMetadata declared) {
  /** The outcome for one value. */
  public enum Verdict implements Keyed {
    NOT_EXPECTED,
    /** The value is expected, but the station does not declare it, so it cannot be checked. */
    NOT_SENT,
    SAME,
    DIFFERENT
  }

  private static final double SAME_HEIGHT_METERS = 0.01;

  /** The highest antenna that message 1006 can describe. */
  private static final double HIGHEST_SENT_METERS = 6.5535;

  /** The key {@code position} may be rough, so a smaller difference from it says nothing. */
  private static final double NOTED_FROM_CONFIGURED_METERS = 1;

  /** SINEX and RINEX cut a receiver's name off at this length, where RTCM allows 31 characters. */
  private static final int CUT_NAME_LENGTH = 20;

  /** From the expected antenna reference point to the declared one; null unless both are known. */
  public @Nullable Enu positionOffset() {
    Vector3 expected = ExpectedPosition.referencePoint(settings.expected(), declared);
    Vector3 own = declared.position();
    return expected == null || own == null ? null : PositionMistakes.offset(expected, own);
  }

  public Verdict position() {
    Enu offset = positionOffset();
    return verdict(
        settings.expected().marker() != null,
        offset != null,
        offset != null && offset.length() <= settings.limit(Limit.EXPECTED_POSITION_METERS));
  }

  /**
   * A stream with a height of zero has not sent one: message 1005 has none, and many receivers that
   * are given the antenna's own position leave it zero in 1006.
   */
  public Verdict antennaHeight() {
    Enu expected = settings.expected().eccentricity();
    double own = declared.eccentricity().up();
    boolean same = expected != null && Math.abs(own - expected.up()) <= SAME_HEIGHT_METERS;
    return verdict(expected != null, same || own != 0 || declared.approximate(), same);
  }

  /**
   * Whether an antenna height that is neither expected nor declared could make the position right.
   * A stream may send 1005 often, and 1006 with the height only now and then.
   */
  public boolean mayOnlyLackTheHeight() {
    Enu offset = positionOffset();
    return offset != null
        && settings.expected().eccentricity() == null
        && declared.eccentricity().up() == 0
        && offset.up() > 0
        && offset.up() <= HIGHEST_SENT_METERS
        && Math.hypot(offset.east(), offset.north())
            <= settings.limit(Limit.EXPECTED_POSITION_METERS);
  }

  /** An expected name without a radome fits any radome. A declared one without it means NONE. */
  public Verdict antenna() {
    String expected = key(settings.expected().antennaType());
    String own = key(declared.antennaType());
    boolean same =
        expected.equals(own)
            || expected.equals(own + " NONE")
            || (own.startsWith(expected + " ") && own.length() == (expected + " NONE").length());
    return verdict(!expected.isEmpty(), !own.isEmpty(), same);
  }

  public Verdict receiver() {
    String expected = key(settings.expected().receiverType());
    String own = key(declared.receiverType());
    boolean same =
        expected.equals(own) || (expected.length() == CUT_NAME_LENGTH && own.startsWith(expected));
    return verdict(!expected.isEmpty(), !own.isEmpty(), same);
  }

  /** The sentences for a broadcast position that is not the expected one; otherwise empty. */
  public String positionFault() {
    return declared.approximate() ? "" : positionDifference("broadcast");
  }

  /**
   * A clause for each piece of equipment that is not the expected one. An antenna height that
   * {@link #positionFault} already blames is left out.
   */
  public List<String> equipmentFaults() {
    Expectation expected = settings.expected();
    List<String> faults = new ArrayList<>();
    if (antenna() == Verdict.DIFFERENT) {
      faults.add(otherName("antenna", declared.antennaType(), expected.antennaType()));
    }
    if (antennaHeight() == Verdict.DIFFERENT && !isOnlyTheHeightWrong()) {
      faults.add(
          "the antenna height is %s m, but %s m is expected"
              .formatted(
                  Decimals.brief(declared.eccentricity().up(), 4),
                  Decimals.brief(expected.eccentricityOr(declared).up(), 4)));
    }
    if (receiver() == Verdict.DIFFERENT) {
      faults.add(otherName("receiver", declared.receiverType(), expected.receiverType()));
    }
    return faults;
  }

  /** Whether a wrong antenna height is all that is wrong with the broadcast position. */
  private boolean isOnlyTheHeightWrong() {
    Enu offset = positionOffset();
    double heightError =
        declared.eccentricity().up() - settings.expected().eccentricityOr(declared).up();
    return offset != null
        && !positionFault().isEmpty()
        && offset.minus(new Enu(0, 0, heightError)).length() <= SAME_HEIGHT_METERS;
  }

  /** The sentences about differences that are no problem, and about what could not be compared. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (declared.approximate() && position() == Verdict.DIFFERENT) {
      notes.add(positionDifference("header's"));
    }
    Vector3 configured = settings.position();
    Vector3 own = declared.approximate() ? null : declared.position();
    if (configured != null && own != null && settings.expected().marker() == null) {
      Enu offset = PositionMistakes.offset(configured, own);
      if (offset.length() > NOTED_FROM_CONFIGURED_METERS) {
        notes.add(
            distance("broadcast", offset, "configured")
                + " If that one is surveyed, state it under expect.");
      }
    }
    List<String> notSent = new ArrayList<>();
    addIfNotSent(notSent, position(), "position");
    addIfNotSent(notSent, antennaHeight(), "antenna height");
    addIfNotSent(notSent, antenna(), "antenna");
    addIfNotSent(notSent, receiver(), "receiver");
    if (!notSent.isEmpty()) {
      notes.add(
          "Expected, but not checked because the station does not declare it: "
              + String.join(", ", notSent)
              + ".");
    }
    return notes;
  }

  private String positionDifference(String whose) {
    Enu offset = positionOffset();
    return offset == null || position() != Verdict.DIFFERENT
        ? ""
        : distance(whose, offset, "expected")
            + PositionMistakes.againstExpected(offset, settings.expected(), declared);
  }

  /** Such as "The broadcast position is 3 m from the configured one (east ...)." */
  public static String distance(String whose, Enu offset, String other) {
    return "The %s position is %s from the %s one%s."
        .formatted(
            whose,
            PositionVerdict.formatDistance(offset.length()),
            other,
            PositionMistakes.components(offset, 3));
  }

  private static void addIfNotSent(List<String> names, Verdict verdict, String name) {
    if (verdict == Verdict.NOT_SENT) {
      names.add(name);
    }
  }

  private static String otherName(String what, String own, String expected) {
    return "the %s is \"%s\", but \"%s\" is expected"
        .formatted(
            what,
            Text.printable(Expectation.singleSpaced(own)),
            Text.printable(Expectation.singleSpaced(expected)));
  }

  private static String key(String name) {
    return name.isEmpty() ? name : Expectation.singleSpaced(name).toUpperCase(Locale.ROOT);
  }

  private static Verdict verdict(boolean expected, boolean sent, boolean same) {
    if (!expected) {
      return Verdict.NOT_EXPECTED;
    }
    return !sent ? Verdict.NOT_SENT : same ? Verdict.SAME : Verdict.DIFFERENT;
  }
}
