package io.epochwatch.station;

import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Puts an RTCM stream's {@link StreamCounts} into words for the operator. It explains why a stream
 * gave no epochs, for example because it holds only corrections, and lists what the decoder
 * dropped.
 */
public final class StreamContent {

  /** The decoder's notice for a stream in RTCM 2. */
  public static final String RTCM_2 =
      "the data is RTCM 2, and only RTCM 3 can be checked: choose an RTCM 3 mountpoint or output";

  /** The decoder's notice for observation messages that are empty. */
  public static final String NO_SATELLITES =
      "the observation messages hold no satellites: check the antenna, its cable and its power";

  private static final int MOST_TYPES_NAMED = 8;

  private StreamContent() {}

  /** Returns a clause that says why the counted data gave no epoch, or nothing if no data came. */
  public static String withoutEpochs(StreamCounts counts) {
    for (String notice : List.of(RTCM_2, NO_SATELLITES)) {
      if (counts.notices().contains(notice)) {
        return notice;
      }
    }
    if (counts.crcErrors() > 0 && counts.crcErrors() >= counts.frames()) {
      return Text.count(counts.crcErrors(), "frame")
          + " failed the CRC, and "
          + (counts.frames() == 0 ? "none" : "only " + Text.count(counts.frames()))
          + " passed";
    }
    for (Omission reason :
        List.of(Omission.REPEATED, Omission.OUT_OF_ORDER, Omission.NO_TIME, Omission.MALFORMED)) {
      long frames = counts.leftOut().getOrDefault(reason.key(), 0L);
      if (frames > 0) {
        return "frames come, but are left out as " + Omission.describe(reason.key());
      }
    }
    if (counts.frames() > 0) {
      return "the only messages are " + types(counts.messages().keySet());
    }
    return counts.bytes() > 0 ? "the data is not RTCM 3" : "";
  }

  /** Such as {@code 1005 (station description), 1057, 1060 (SSR corrections)}. */
  private static String types(Set<Integer> types) {
    Map<String, List<String>> byKind = new LinkedHashMap<>();
    types.stream()
        .limit(MOST_TYPES_NAMED)
        .forEach(
            type ->
                byKind.computeIfAbsent(kind(type), kind -> new ArrayList<>()).add(type.toString()));
    return byKind.entrySet().stream()
            .map(kind -> String.join(", ", kind.getValue()) + " (" + kind.getKey() + ")")
            .collect(Collectors.joining(", "))
        + (types.size() > MOST_TYPES_NAMED
            ? " and " + (types.size() - MOST_TYPES_NAMED) + " more"
            : "");
  }

  private static String kind(int type) {
    if ((type >= 1057 && type <= 1068) || (type >= 1240 && type <= 1270) || type == 4076) {
      return "SSR corrections";
    }
    return switch (type) {
      case 1005, 1006, 1007, 1008, 1013, 1029, 1032, 1033, 1230 -> "station description";
      case 1019, 1020, 1041, 1042, 1043, 1044, 1045, 1046 -> "ephemerides";
      case 1014, 1015, 1016, 1017, 1030, 1031, 1034, 1035, 1037, 1038, 1039 ->
          "network corrections";
      case 1021, 1022, 1023, 1024, 1025, 1026, 1027 -> "coordinate transformations";
      default -> type > 4000 ? "proprietary" : "other";
    };
  }

  /** A sentence for each reason why something was left out. */
  public static List<String> omissions(StreamCounts counts) {
    List<String> sentences = new ArrayList<>();
    counts
        .leftOut()
        .forEach(
            (reason, frames) ->
                sentences.add(
                    "Frames left out as "
                        + Omission.describe(reason)
                        + ": "
                        + Text.count(frames)
                        + "."));
    if (counts.crcErrors() > 0) {
      sentences.add(
          "Frames left out because they failed their CRC: " + Text.count(counts.crcErrors()) + ".");
    }
    if (counts.unknownSignals() > 0) {
      sentences.add(
          "Observations left out as having an unknown signal or satellite id: "
              + Text.count(counts.unknownSignals())
              + ".");
    }
    return sentences;
  }
}
