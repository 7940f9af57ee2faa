package io.epochwatch.input.file;

import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects warnings about input files, and combines equal ones. A warning that applies to many
 * files, such as all 24 hourly files of a day, is listed once with "likewise 23 more files".
 */
public final class FileRemarks {
  private static final int MOST_NAMED = 2;

  private final Map<String, List<InputFile>> filesByRemark = new LinkedHashMap<>();

  /** Adds a warning. It is shown as the file's name followed by {@code rest}. */
  public void add(InputFile file, String rest) {
    filesByRemark.computeIfAbsent(rest, remark -> new ArrayList<>()).add(file);
  }

  public List<String> list() {
    List<String> remarks = new ArrayList<>();
    filesByRemark.forEach(
        (rest, files) -> {
          if (files.size() <= MOST_NAMED) {
            files.forEach(file -> remarks.add(FileProblem.printable(file.path()) + rest));
          } else {
            remarks.add(
                FileProblem.printable(files.get(0).path())
                    + rest
                    + " (likewise "
                    + Text.count(files.size() - 1, "more file")
                    + ")");
          }
        });
    return List.copyOf(remarks);
  }
}
