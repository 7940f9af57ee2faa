package io.epochwatch.advice;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an operator should do about a problem, an alert or a failed grade. {@link Runbook} has one
 * for each.
 *
 * @param text whole sentences of plain text, short enough for a phone's notification. If there is a
 *     command, the last sentence says when to run it and ends with a colon
 * @param command a command to copy, with placeholders in capitals such as {@code STATION}; null if
 *     none helps
 */
public record Advice(String text, @Nullable String command) {
  private static final Pattern SAFE_IN_SHELL =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.:+@-]*");

  /** Returns this advice with the station's name in its command, quoted for a shell if needed. */
  public Advice forStation(String station) {
    return forStations(List.of(station));
  }

  /** The same for several stations, which every command with that placeholder accepts. */
  public Advice forStations(List<String> stations) {
    String words = stations.stream().map(Advice::quoted).collect(Collectors.joining(" "));
    return command == null ? this : new Advice(text, command.replace("STATION", words));
  }

  /** The text without the sentence that leads to the command, for reports on recorded data. */
  public String withoutCommand() {
    int end = text.lastIndexOf(". ");
    return command == null || end < 0 ? text : text.substring(0, end + 1);
  }

  /** The text followed by the command, for outputs that cannot set a command apart. */
  public String inOneLine() {
    return command == null ? text : text + " " + command;
  }

  private static String quoted(String word) {
    return SAFE_IN_SHELL.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
