package io.epochwatch.qc;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.HealthChange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A test's station engine, together with the events that it has reported. */
public final class Run implements Consumer<StationRecord> {
  private final List<Event> events = new ArrayList<>();
  private final StationEngine engine = new StationEngine("TEST", events::add);

  /** Checks files under {@code ../shared/data}. */
  public static Run of(String... files) {
    return of(UnaryOperator.identity(), files);
  }

  /** The same, with each epoch changed on its way. */
  public static Run of(UnaryOperator<Epoch> change, String... files) {
    Run run = new Run();
    List<Path> paths = Stream.of(files).map(SharedData::file).toList();
    InputSet.scan(paths, List.of(), ReadOptions.DEFAULT)
        .stations()
        .get(0)
        .read(record -> run.accept(record instanceof Epoch epoch ? change.apply(epoch) : record));
    run.engine.finish();
    return run;
  }

  @Override
  public void accept(StationRecord record) {
    engine.accept(record);
  }

  public StationEngine engine() {
    return engine;
  }

  public List<Event> events() {
    return events;
  }

  public <F extends Finding> List<F> findings(Class<F> kind) {
    return events.stream().map(Event::finding).filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The changes of health that name a problem. */
  public List<HealthChange> alarms() {
    return findings(HealthChange.class).stream()
        .filter(change -> !change.problems().isEmpty())
        .toList();
  }

  /** Every cause that was ever reported. */
  public List<Cause> causes() {
    return alarms().stream()
        .flatMap(change -> change.problems().stream())
        .map(problem -> problem.cause())
        .distinct()
        .toList();
  }
}
