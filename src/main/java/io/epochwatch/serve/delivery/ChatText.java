package io.epochwatch.serve.delivery;

import io.epochwatch.text.Text;
import java.util.regex.Pattern;

/**
 * Keeps chat services from reading mentions, links or markup into a notification's text, which may
 * quote a station or a caster. They have no escape syntax in common, so each special character is
 * replaced by a Unicode character that looks like it.
 */
public final class ChatText {
  /**
   * The characters that start mentions, links, entities, emphasis, code, tables, tags, formulas and
   * escapes. {@link #INERT} has each one's replacement at the same index.
   */
  private static final String ACTIVE = "<>&@*`~[]|#$\\";

  private static final String INERT = "‹›＆＠∗'∼()¦＃＄＼";

  /**
   * Matches an underscore at the edge of a word. One inside a word is not emphasis, and many
   * station names have one.
   */
  private static final Pattern OUTER_UNDERSCORE =
      Pattern.compile("(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])");

  /**
   * Matches the colon of a link's scheme or of an emoji's name, but not that of a time or a port.
   * The emoji {@code :100:} and {@code :1234:} have a number for a name.
   */
  private static final Pattern ACTIVE_COLON =
      Pattern.compile(":(?=//|(?:100|1234|(?!\\d+:)[\\w+-]{1,64}):)|(?<=mailto|tel):");

  private static final Pattern WEB_ADDRESS = Pattern.compile("(?i)(?<=\\bwww)\\.");

  private ChatText() {}

  public static String neutralize(String text) {
    String plain = Text.printable(text);
    for (int i = 0; i < ACTIVE.length(); i++) {
      plain = plain.replace(ACTIVE.charAt(i), INERT.charAt(i));
    }
    plain = ACTIVE_COLON.matcher(plain).replaceAll("∶");
    plain = WEB_ADDRESS.matcher(plain).replaceAll("․");
    return OUTER_UNDERSCORE.matcher(plain).replaceAll("＿");
  }
}
