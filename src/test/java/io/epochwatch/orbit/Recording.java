package io.epochwatch.orbit;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.position.Positioning;
import io.epochwatch.qc.measure.result.Fix;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A real station's records, to be played through positioning and geometry. */
public record Recording(List<StationRecord> records) {
  public static final String ESBC_NAVIGATION = "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz";
  public static final String ESBC =
      "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz " + ESBC_NAVIGATION;
  public static final String STR2 = "rtcm/trimble_netr9_STR24_dropped_packets.rtcm3";

  /** What came of one epoch. */
  public record Step(Epoch epoch, List<Fix> fixes, Sky sky) {}

  /** Reads shared files, named with blanks between them. */
  public static Recording of(String names, @Nullable LocalDate date) {
    List<Path> files = Arrays.stream(names.split(" ")).map(SharedData::file).toList();
    InputSet inputs = InputSet.scan(files, List.of(), ReadOptions.DEFAULT.withDate(date));
    List<StationRecord> records = new ArrayList<>();
    inputs.stations().get(0).read(records::add);
    return new Recording(records);
  }

  public static List<Ephemeris> ephemerides(String name) {
    List<Path> file = List.of(SharedData.file(name));
    return InputSet.scan(List.of(), file, ReadOptions.DEFAULT).navigation().records();
  }

  /** The last position that the station declared. */
  public @Nullable Vector3 declared() {
    Vector3 declared = null;
    for (StationRecord record : records) {
      declared = record instanceof StationMetadata metadata ? metadata.position() : declared;
    }
    return declared;
  }

  public void play(SatelliteGeometry geometry, Positioning positioning, Consumer<Step> out) {
    for (StationRecord record : records) {
      if (record instanceof Ephemeris ephemeris) {
        geometry.add(ephemeris);
      } else if (record instanceof StationMetadata metadata) {
        positioning.declare(metadata.position());
      } else if (record instanceof Epoch epoch) {
        List<Fix> fixes = positioning.update(epoch, geometry);
        out.accept(new Step(epoch, fixes, geometry.at(epoch, positioning.working())));
      }
    }
  }
}
