package io.epochwatch.cli.files;

import io.epochwatch.cli.option.Dates;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that read files. */
final class InputOptions extends FilterOptions {
  @Option(
      names = "--date",
      paramLabel = "YYYY-MM-DD",
      description = "The day on which a capture began, if its messages do not give the week.")
  private @Nullable String date;

  @Override
  @Nullable LocalDate captureDay() {
    return date == null ? null : Dates.day("--date", date);
  }
}
