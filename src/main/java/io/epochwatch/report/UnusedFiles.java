package io.epochwatch.report;

import io.epochwatch.text.Text;
import java.util.List;

/**
 * The inputs that belong to no station's report.
 *
 * @param unusable the files, or their parts, that were wanted and cannot be read, each with its
 *     cause
 * @param passedOver the files in folders and archives that are not GNSS data, likewise
 */
public record UnusedFiles(List<String> unusable, List<String> passedOver) {
  private static final int MOST_NAMED = 3;

  public boolean isEmpty() {
    return unusable.isEmpty() && passedOver.isEmpty();
  }

  /** One line on all files that were passed over. */
  public String passedOverText() {
    int more = passedOver.size() - MOST_NAMED;
    return "Passed over "
        + Text.count(passedOver.size(), "file")
        + ". "
        + String.join("; ", passedOver.stream().limit(MOST_NAMED).toList())
        + (more > 0 ? "; and " + Text.count(more) + " more" : "");
  }
}
