package io.epochwatch.serve.api;

import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the notes on a station's page: sentences that say which data was left out of its figures,
 * and which checks cannot run. An example is "3 frames left out for a wrong checksum."
 */
final class StationNotes {
  private StationNotes() {}

  static List<String> of(StationView view) {
    StationStatus status = view.status();
    List<String> notes = new ArrayList<>();
    if (view.hasCurrentValues()) {
      notChecked(status, notes);
    }
    if (status.expected() != null && status.lastEpoch() != null) {
      notes.addAll(status.expected().notes());
    }
    StreamCounts counts = status.link().counts();
    notes.addAll(counts.notices());
    counts
        .leftOut()
        .forEach(
            (reason, frames) -> count(notes, frames, "frame", "as " + Omission.describe(reason)));
    count(notes, counts.crcErrors(), "frame", "for a wrong checksum");
    count(notes, counts.unknownSignals(), "observation", "as being of a signal that is not known");
    count(
        notes,
        status.totals().frozenEpochs(),
        "epoch",
        "in whole or in part, for repeating the last values");
    count(notes, status.totals().staleEpochs(), "epoch", "as repeated or out of order");
    count(
        notes,
        status.totals().droppedEpochs(),
        "epoch",
        "by the pipeline, and not held against the station");
    return notes;
  }

  private static void notChecked(StationStatus status, List<String> notes) {
    List<String> unplaced =
        status.systems().stream()
            .filter(system -> system.satellites() > 0 && system.completeness() == null)
            .map(SystemStatus::system)
            .toList();
    if (!unplaced.isEmpty()) {
      notes.add(
          "Completeness is not checked for "
              + String.join(", ", unplaced)
              + (status.place() == null
                  ? ": the station has no position yet."
                  : ": there are no orbits. To supply them, set nav."));
    }
    if (status.cn0NotDbHz()) {
      notes.add("C/N0 is in the receiver's own units, and is left out.");
    }
  }

  private static void count(List<String> notes, long count, String noun, String why) {
    if (count > 0) {
      notes.add(Text.count(count, noun) + " left out " + why + ".");
    }
  }
}
