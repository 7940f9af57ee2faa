package io.epochwatch.report;

import io.epochwatch.text.Text;
import java.util.List;

/**
 * Lists the input files of a run that went into no station's report, so that the outputs can name
 * them.
 *
 * @param unusable the files, or parts of files, that could not be read, each with the cause
 * @param passedOver the files in folders and archives that are not GNSS data, each with the reason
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
