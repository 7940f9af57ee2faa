package io.epochwatch.input;

import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.FileRemarks;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the warnings, damage, omitted data and declared time spans that come up while one
 * station's files are read. At the end it turns them into a {@link ReadResult}.
 */
final class FileNotes {
  /** At most this many faults of one file are listed. The rest are only counted. */
  static final int MAX_FAULTS_LISTED = 20;

  private final FileRemarks warnings = new FileRemarks();
  private final List<FileProblem> damage = new ArrayList<>();
  private final OmissionCounts leftOut = new OmissionCounts();
  private DeclaredSpan declaredSpan = DeclaredSpan.NONE;

  /** Adds a warning. It is shown as the file's name followed by {@code rest}. */
  void warn(InputFile file, String rest) {
    warnings.add(file, rest);
  }

  void damage(FileProblem problem) {
    damage.add(problem);
  }

  void overlap(InputFile file, long epochs) {
    if (epochs > 0) {
      warn(
          file,
          epochs == 1
              ? ": 1 epoch overlaps an earlier file and is left out"
              : ": " + epochs + " epochs overlap an earlier file and are left out");
      leftOut.add(OmissionCounts.Reason.OVERLAPPING_EPOCHS, epochs);
    }
  }

  void addDeclaredSpan(DeclaredSpan ofFile) {
    declaredSpan = declaredSpan.plus(ofFile);
  }

  OmissionCounts leftOut() {
    return leftOut;
  }

  ReadResult result(List<InputFile> files, FilterChain chain, @Nullable StreamCounts counts) {
    ReadResult.Excluded excluded =
        chain.excluded(leftOut.count(OmissionCounts.Reason.OVERLAPPING_EPOCHS));
    excluded.addTo(leftOut);
    return new ReadResult(
        files,
        chain.decimator().keptEpochs(),
        excluded,
        warnings.list(),
        List.copyOf(damage),
        counts,
        leftOut.counts(),
        declaredSpan);
  }
}
