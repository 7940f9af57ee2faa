package io.epochwatch.ntrip;

import java.util.regex.Pattern;

/** Makes a stranger's text safe for terminals and log lines. */
public final class Printable {
  private static final int MAX_LENGTH = 200;
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private Printable() {}

  /** The text, cut short, with a question mark for each control character. */
  public static String of(String text) {
    String cut = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
    return UNSAFE.matcher(cut).replaceAll("?");
  }
}
