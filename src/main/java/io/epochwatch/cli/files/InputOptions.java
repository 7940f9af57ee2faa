package io.epochwatch.cli.files;

import io.epochwatch.cli.option.Dates;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The input options of {@code check} and {@code convert}: the {@link FilterOptions}, and the date
 * of an RTCM capture that does not give its GPS week.
 */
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
