package io.epochwatch.input;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Test helper that reads one station's files, and keeps all their records and the {@link
 * ReadResult} in memory.
 */
public record Recorded(List<StationRecord> records, ReadResult result) {
  public static Recorded of(Path... files) {
    return of(ReadOptions.DEFAULT, files);
  }

  public static Recorded of(ReadOptions options, Path... files) {
    return of(
        InputSet.scan(List.of(files), List.of(), options).requireObservations().stations().get(0));
  }

  public static Recorded of(StationFiles station) {
    List<StationRecord> records = new ArrayList<>();
    return new Recorded(records, station.read(records::add));
  }

  public <T extends StationRecord> List<T> all(Class<T> kind) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public List<Epoch> epochs() {
    return all(Epoch.class);
  }
}
