package io.epochwatch.serve.notify;

import io.epochwatch.text.Text;
import java.util.regex.Pattern;

/**
 * Makes a sentence that a chat shows as it is. Slack and Mattermost have no escape in common, so
 * each character that either would act on gives way to one that looks like it.
 */
final class ChatText {
  /** Mentions, links, entities, emphasis, code, tables, tags, formulas and escapes. */
  private static final String ACTIVE = "<>&@*`~[]|#$\\";

  private static final String INERT = "‹›＆＠∗'∼()¦＃＄＼";

  /** Within a word an underscore is no emphasis, and many stations have one there. */
  private static final Pattern OUTER_UNDERSCORE =
      Pattern.compile("(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])");

  /**
   * The colon of a link's scheme or of an emoji's name, but not those of a time or a port. Two
   * emoji have a number for a name.
   */
  private static final Pattern ACTIVE_COLON =
      Pattern.compile(":(?=//|(?:100|1234|(?!\\d+:)[\\w+-]{1,64}):)|(?<=mailto|tel):");

  private static final Pattern WEB_ADDRESS = Pattern.compile("(?i)(?<=\\bwww)\\.");

  private ChatText() {}

  static String inert(String text) {
    String plain = Text.printable(text);
    for (int i = 0; i < ACTIVE.length(); i++) {
      plain = plain.replace(ACTIVE.charAt(i), INERT.charAt(i));
    }
    plain = ACTIVE_COLON.matcher(plain).replaceAll("∶");
    plain = WEB_ADDRESS.matcher(plain).replaceAll("․");
    return OUTER_UNDERSCORE.matcher(plain).replaceAll("＿");
  }
}
