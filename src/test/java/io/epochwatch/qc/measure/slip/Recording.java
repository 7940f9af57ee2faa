package io.epochwatch.qc.measure.slip;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.position.Positioning;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A station's records in memory, with methods to add faults and to run the slip detector on them.
 */
public record Recording(List<StationRecord> records) {
  /** One row of an epoch, open to change. */
  public static final class Row {
    public int epoch;
    public Satellite satellite;
    public Signal signal;
    public double wavelengthMeters;
    public double codeMeters;
    public double phaseCycles;
    public int flags;
    public boolean dropped;

    /** Lengthens the range in both code and phase. */
    public void addMeters(double meters) {
      codeMeters += meters;
      phaseCycles += meters / wavelengthMeters;
    }
  }

  /** Reads a shared file, with the orbits of some others. */
  public static Recording of(String observations, String... navigation) {
    return on(null, observations, navigation);
  }

  public static Recording of(Path observations, Path... navigation) {
    return on(null, observations, navigation);
  }

  public static Recording on(@Nullable LocalDate date, String observations, String... navigation) {
    Path[] orbits = Arrays.stream(navigation).map(SharedData::file).toArray(Path[]::new);
    return on(date, SharedData.file(observations), orbits);
  }

  public static Recording on(@Nullable LocalDate date, Path observations, Path... navigation) {
    List<StationRecord> records = new ArrayList<>();
    InputSet.scan(List.of(observations), List.of(navigation), ReadOptions.DEFAULT.withDate(date))
        .requireObservations()
        .stations()
        .get(0)
        .read(records::add);
    return new Recording(records);
  }

  public List<Epoch> epochs() {
    return records.stream().filter(Epoch.class::isInstance).map(Epoch.class::cast).toList();
  }

  public Recording withoutOrbits() {
    return new Recording(records.stream().filter(r -> !(r instanceof Ephemeris)).toList());
  }

  /** Keeps the epochs with these indexes. */
  public Recording keep(IntPredicate wanted) {
    int[] index = {0};
    return new Recording(
        records.stream().filter(r -> !(r instanceof Epoch) || wanted.test(index[0]++)).toList());
  }

  public Recording edit(Consumer<Row> change) {
    List<StationRecord> edited = new ArrayList<>();
    EpochBuilder builder = new EpochBuilder();
    Row row = new Row();
    for (StationRecord record : records) {
      edited.add(record instanceof Epoch epoch ? edit(epoch, row, change, builder) : record);
    }
    return new Recording(edited);
  }

  /**
   * Moves the antenna by a given offset at each epoch. Satellites without an orbit are left out.
   */
  public Recording moved(IntFunction<Enu> offset) {
    List<Sky> skies = new ArrayList<>();
    replay((epoch, sky) -> skies.add(sky));
    List<Epoch> epochs = epochs();
    return edit(
        row -> {
          Sky sky = skies.get(row.epoch);
          int slot = epochs.get(row.epoch).slotOf(row.satellite);
          row.dropped = !sky.hasOrbit(slot);
          if (!row.dropped) {
            row.addMeters(
                -sky.lineOfSight(slot).dot(sky.horizon().toEcef(offset.apply(row.epoch))));
          }
        });
  }

  /**
   * Passes each epoch that advances in time to a check, together with its sky, as the engine does.
   */
  public void replay(BiConsumer<Epoch, Sky> check) {
    replay(null, check);
  }

  /** With a fixed position in place of the declared or measured one. */
  public void replay(@Nullable Vector3 position, BiConsumer<Epoch, Sky> check) {
    SatelliteGeometry geometry = new SatelliteGeometry();
    Positioning positioning = new Positioning();
    long lastNanos = Long.MIN_VALUE;
    for (StationRecord record : records) {
      if (record instanceof Ephemeris ephemeris) {
        geometry.add(ephemeris);
      } else if (record instanceof StationMetadata metadata) {
        positioning.declare(metadata.position());
      } else if (record instanceof Epoch epoch && epoch.time().nanos() > lastNanos) {
        lastNanos = epoch.time().nanos();
        positioning.update(epoch, geometry);
        check.accept(
            epoch, geometry.at(epoch, position == null ? positioning.working() : position));
      }
    }
  }

  public List<Finding> findings() {
    return findingsAt(null);
  }

  public List<Finding> findingsAt(@Nullable Vector3 position) {
    SlipDetector detector = new SlipDetector();
    List<Finding> findings = new ArrayList<>();
    replay(position, (epoch, sky) -> findings.addAll(detector.check(epoch, sky).findings()));
    findings.addAll(detector.flush());
    return findings;
  }

  public <F extends Finding> List<F> findings(Class<F> kind) {
    return only(kind, findings());
  }

  public static <F extends Finding> List<F> only(Class<F> kind, List<Finding> findings) {
    return findings.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static Epoch edit(Epoch epoch, Row row, Consumer<Row> change, EpochBuilder builder) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int at = epoch.firstRow(slot); at < epoch.endRow(slot); at++) {
        row.satellite = epoch.satellite(slot);
        row.signal = epoch.signal(at);
        row.wavelengthMeters = row.signal.wavelengthMeters(epoch.channel(slot));
        row.codeMeters = epoch.codeMeters(at);
        row.phaseCycles = epoch.phaseCycles(at);
        row.flags = epoch.flags(at);
        row.dropped = false;
        change.accept(row);
        if (!row.dropped) {
          builder.add(
              row.satellite,
              row.signal,
              row.codeMeters,
              row.phaseCycles,
              epoch.dopplerHz(at),
              epoch.cn0DbHz(at),
              row.flags);
        }
      }
    }
    row.epoch++;
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }
}
