package io.epochwatch.advice;

import io.epochwatch.text.Keyed;
import java.util.List;

/**
 * Something that a station's data can lack, with the checks that are then off and the way to turn
 * them on. The status page, the API and the reports all word it from here, so that a station which
 * is {@code ok} only because nothing could be seen is not taken for a sound one.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum MissingInput implements Keyed {
  ORBITS(
      "No usable navigation data for this time",
      List.of("completeness", "wrong position", "antenna movement", "obstructions", "coordinates"),
      "Have the receiver send ephemerides (RTCM 1019, 1020, 1042 and 1046), or give the station a"
          + " navigation file or address with nav.",
      "Give a navigation file or address with --nav."),
  SECOND_BAND(
      "Only one frequency band is observed",
      List.of("multipath", "ionosphere"),
      "If the receiver tracks a second band, add it to the output."),
  SIGNAL_STRENGTH(
      "There is no C/N0 in dB-Hz",
      List.of("interference", "weak signals"),
      "Have the receiver give signal strengths in dB-Hz, as MSM4 to MSM7 do.");

  private final String reason;
  private final List<String> checks;
  private final String liveRemedy;
  private final String fileRemedy;

  MissingInput(String reason, List<String> checks, String remedy) {
    this(reason, checks, remedy, remedy);
  }

  MissingInput(String reason, List<String> checks, String liveRemedy, String fileRemedy) {
    this.reason = reason;
    this.checks = checks;
    this.liveRemedy = liveRemedy;
    this.fileRemedy = fileRemedy;
  }

  /**
   * The checks that are off, as the API and the JSON report publish them.
   *
   * @param missing the key of the {@link MissingInput}
   * @param text a sentence that says which checks are off and why
   * @param remedy a sentence that says how to turn them on
   */
  public record ChecksOff(String missing, List<String> checks, String text, String remedy) {}

  /** For a station that is being monitored. */
  public ChecksOff inMonitor() {
    return withRemedy(liveRemedy);
  }

  /** For {@code check} and {@code report}. */
  public ChecksOff inReport() {
    return withRemedy(fileRemedy);
  }

  private ChecksOff withRemedy(String remedy) {
    String text = reason + ", so these checks are off: " + String.join(", ", checks) + ".";
    return new ChecksOff(key(), checks, text, remedy);
  }
}
