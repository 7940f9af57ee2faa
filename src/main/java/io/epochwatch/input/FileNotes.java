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

/** What one pass over a station's files has to say about them. */
final class FileNotes {
  /** So many faults of one file are listed, and the rest are counted. */
  static final int MOST_FAULTS = 20;

  private final FileRemarks warnings = new FileRemarks();
  private final List<FileProblem> damage = new ArrayList<>();
  private final OmissionCounts leftOut = new OmissionCounts();
  private DeclaredSpan claim = DeclaredSpan.NONE;

  /** {@code rest} follows the file's name. */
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

  void claim(DeclaredSpan ofFile) {
    claim = claim.plus(ofFile);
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
        chain.thinning().keptEpochs(),
        excluded,
        warnings.list(),
        List.copyOf(damage),
        counts,
        leftOut.counts(),
        claim);
  }
}
