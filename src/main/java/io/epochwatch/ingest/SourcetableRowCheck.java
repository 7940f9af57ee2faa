package io.epochwatch.ingest;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.measure.position.PositionMistakes;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares a station's row in its caster's sourcetable with its stream. Casters and clients choose
 * a base by its row, so a row that promises another place, or more than the stream holds, misleads
 * them. Each difference is a notice.
 *
 * <p>Only what the stream has never held counts as missing. A system or signal that is lost later
 * is for the health checks.
 */
final class SourcetableRowCheck {
  /**
   * A row has two decimals of a degree, which are up to 1.6 km off if the rest was cut. Some
   * operators also blur the position on purpose.
   */
  private static final double SAME_PLACE_METERS = 3000;

  private static final double METERS_PER_DEGREE = 111_000;

  /** Within this much data, every system and observation message of a stream has come. */
  private static final double WAIT_SECONDS = 60;

  /** The regional systems are left out, since a station may see none of their satellites. */
  private static final List<GnssSystem> GLOBAL_SYSTEMS =
      List.of(GnssSystem.GPS, GnssSystem.GLONASS, GnssSystem.GALILEO, GnssSystem.BEIDOU);

  /** All that the notices depend on. The two sets only grow, so their sizes stand for them. */
  private record Inputs(
      Sourcetable.Stream row,
      @Nullable Vector3 position,
      boolean hasWaited,
      int systems,
      int messageTypes,
      int phaseBands) {}

  private final Set<GnssSystem> systems = EnumSet.noneOf(GnssSystem.class);
  private final BitSet messageTypes = new BitSet();
  private volatile Sourcetable.@Nullable Stream row;
  private @Nullable Vector3 position;
  private volatile @Nullable GpsTime firstEpoch;
  private boolean hasWaited;
  private int mostPhaseBands;
  private @Nullable Inputs lastInputs;
  private List<String> lastNotices = List.of();

  /** Whether an epoch has come. It may be called from any thread. */
  boolean hasEpoch() {
    return firstEpoch != null;
  }

  /** Sets the row, from any thread; null if the table lacks it or has not been read. */
  void listAs(Sourcetable.@Nullable Stream listed) {
    row = listed;
  }

  void accept(StationRecord record) {
    if (record instanceof StationMetadata metadata && metadata.position() != null) {
      position = metadata.position();
    } else if (record instanceof Epoch epoch) {
      GpsTime first = firstEpoch;
      if (first == null) {
        firstEpoch = epoch.time();
      } else {
        hasWaited |= epoch.time().secondsSince(first) >= WAIT_SECONDS;
      }
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        systems.add(epoch.satellite(slot).system());
        if (mostPhaseBands < 2) {
          mostPhaseBands = Math.max(mostPhaseBands, epoch.phaseBands(slot));
        }
      }
    }
  }

  /** Takes the counts since the last call, and returns the present notices. */
  List<String> notices(StreamCounts counts) {
    counts.messages().keySet().forEach(messageTypes::set);
    Sourcetable.Stream listed = row;
    if (listed == null || firstEpoch == null) {
      return List.of();
    }
    Inputs inputs =
        new Inputs(
            listed,
            position,
            hasWaited,
            systems.size(),
            messageTypes.cardinality(),
            mostPhaseBands);
    if (!inputs.equals(lastInputs)) {
      lastInputs = inputs;
      lastNotices = compare(listed);
    }
    return lastNotices;
  }

  private List<String> compare(Sourcetable.Stream listed) {
    List<String> notices = new ArrayList<>();
    if (listed.switchesToNearestBase()) {
      notices.add(
          "the mountpoint serves whichever base is nearest, so a switch between bases will be"
              + " reported as a shift of the position: monitor each base by its own mountpoint");
    } else if (position != null && (listed.singleBase() || !listed.needsGga())) {
      comparePosition(listed, position, notices);
    }
    if (!listed.mayBeRtcm3()) {
      notices.add(
          "the sourcetable gives the format as "
              + Text.excerpt(listed.format())
              + ", but the stream is RTCM 3");
    }
    List<String> missing = hasWaited ? missing(listed) : List.of();
    if (!missing.isEmpty()) {
      notices.add(
          "the sourcetable lists what the stream does not have: " + String.join("; ", missing));
    }
    return notices;
  }

  private static void comparePosition(
      Sourcetable.Stream listed, Vector3 own, List<String> notices) {
    Double latitude = listed.latitudeDegrees();
    Double longitude = listed.longitudeDegrees();
    Geodetic place = Geodetic.of(own);
    if (!place.isTerrestrial()) {
      return;
    }
    String consequence =
        ": casters and clients choose the nearest base by that row, and the stream gives %s, %s"
            .formatted(
                Text.fixed(place.latitudeDegrees(), 2), Text.fixed(place.longitudeDegrees(), 2));
    if (latitude == null || longitude == null || (latitude == 0 && longitude == 0)) {
      notices.add("the sourcetable gives no position" + consequence);
      return;
    }
    Vector3 promised = Geodetic.ofDegrees(latitude, longitude, place.heightMeters()).toEcef();
    double meters = promised.minus(own).length();
    // A row with one decimal is as good as it claims to be.
    boolean isCoarse =
        Math.rint(latitude * 10) / 10 == latitude && Math.rint(longitude * 10) / 10 == longitude;
    if (meters > (isCoarse ? 0.1 * METERS_PER_DEGREE : SAME_PLACE_METERS)) {
      String guess = PositionMistakes.ofAngles(own, promised);
      notices.add(
          "the sourcetable puts the station at %s, %s, which is %s from its broadcast position%s%s"
              .formatted(
                  Text.brief(latitude),
                  Text.brief(longitude),
                  PositionVerdict.formatDistance(meters),
                  consequence,
                  guess.isEmpty() ? "" : "." + guess));
    }
  }

  private List<String> missing(Sourcetable.Stream listed) {
    List<String> missing = new ArrayList<>();
    List<GnssSystem> absent =
        GLOBAL_SYSTEMS.stream().filter(listed::lists).filter(s -> !systems.contains(s)).toList();
    if (!absent.isEmpty()) {
      missing.add(Text.list(absent.stream().map(GnssSystem::displayName).toList()));
    }
    if (listed.carrier().matches("[12]") && mostPhaseBands < Integer.parseInt(listed.carrier())) {
      missing.add(mostPhaseBands == 0 ? "carrier phase" : "phase on a second band");
    }
    List<Integer> types =
        listed.messageTypes().stream()
            .filter(type -> !messageTypes.get(type))
            .filter(type -> observedSystem(type) != null && !absent.contains(observedSystem(type)))
            .toList();
    if (!types.isEmpty()) {
      missing.add((types.size() == 1 ? "message " : "messages ") + Text.list(types));
    }
    return missing;
  }

  /** The global system whose observations a message type carries; null for any other type. */
  private static @Nullable GnssSystem observedSystem(int type) {
    return switch (type) {
      case 1001, 1002, 1003, 1004 -> GnssSystem.GPS;
      case 1009, 1010, 1011, 1012 -> GnssSystem.GLONASS;
      default ->
          switch (type / 10) {
            case 107 -> GnssSystem.GPS;
            case 108 -> GnssSystem.GLONASS;
            case 109 -> GnssSystem.GALILEO;
            case 112 -> GnssSystem.BEIDOU;
            default -> null;
          };
    };
  }
}
