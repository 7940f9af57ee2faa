package io.epochwatch.serve.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.advice.Advice;
import io.epochwatch.config.Severity;
import io.epochwatch.text.Keyed;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One notification in the parts that people read. Each format arranges them in its own way. The
 * title and the text may quote a station or a caster, and are not yet escaped.
 *
 * @param title a few words, such as "Station ROOF is down"
 * @param text whole sentences that repeat the title, and add the time and the evidence
 * @param advice null if there is nothing to do
 * @param link the page that shows more; null without a public address
 * @param fields the fields of our own JSON other than {@code text}, for programs
 */
public record Message(
    String title,
    String text,
    @Nullable Advice advice,
    @Nullable String link,
    State state,
    Severity severity,
    ObjectNode fields) {
  /** What a message reports. The key is the field {@code state} of our own JSON. */
  public enum State implements Keyed {
    FIRING,
    RESOLVED,
    TEST
  }

  /** Telegram's limit, which is also well within those of Slack, Google Chat and Teams. */
  static final int CHAT_LENGTH = 4_096;

  /** Our own JSON, whose {@code text} is one line that Slack and Mattermost show. */
  public ObjectNode toJson() {
    ObjectNode json = fields.objectNode().put("schema", 1);
    return json.put("text", join(chatLines("`"), " ", CHAT_LENGTH)).setAll(fields);
  }

  /** Whether it reports trouble of this severity, and not the end of it. */
  boolean isFiring(Severity wanted) {
    return state == State.FIRING && severity == wanted;
  }

  /**
   * The text, the advice and its command for a reader that knows no markup, each on its own line.
   */
  List<String> plainLines() {
    List<String> lines = new ArrayList<>(List.of(Text.printable(text)));
    if (advice != null) {
      lines.add("What to do: " + advice.text());
      if (advice.command() != null) {
        lines.add(advice.command());
      }
    }
    return lines;
  }

  /** The same with outside text made harmless for a chat, and the command between these marks. */
  List<String> chatLines(String codeMark) {
    List<String> lines = new ArrayList<>(plainLines().stream().map(ChatText::neutralize).toList());
    if (advice != null && advice.command() != null) {
      lines.add(codeMark + lines.remove(lines.size() - 1) + codeMark);
    }
    return lines;
  }

  /**
   * Joins the lines and the link. If the result would be longer than the limit, the first line is
   * cut, so that the advice and the link survive.
   */
  String join(List<String> lines, String separator, int maxLength) {
    String rest =
        Stream.concat(lines.stream().skip(1), Stream.ofNullable(link))
            .map(line -> separator + line)
            .collect(Collectors.joining());
    return cut(
        cut(lines.get(0), Math.max(maxLength / 2, maxLength - rest.length())) + rest, maxLength);
  }

  private static String cut(String text, int maxLength) {
    if (text.length() <= maxLength) {
      return text;
    }
    int end = maxLength - 1;
    return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "…";
  }
}
