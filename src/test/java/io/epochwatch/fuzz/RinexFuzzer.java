package io.epochwatch.fuzz;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.orbit.EphemerisCheck;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.rinex.NavigationReader;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexReader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.rinex.write.NavigationWriter;
import io.epochwatch.rinex.write.ObservationInventory;
import io.epochwatch.rinex.write.ObservationWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Jazzer target for RINEX observation and navigation files. What is read must not depend on how the
 * bytes arrive, and our own copy of it must read back without damage.
 */
public final class RinexFuzzer {
  private RinexFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    List<Object> results = read(new ByteArrayInputStream(input));
    if (!results.equals(read(inPackets(input)))) {
      throw new AssertionError("the records depend on how the bytes are split");
    }
    List<StationRecord> records = only(StationRecord.class, results);
    List<Ephemeris> ephemerides = only(Ephemeris.class, results);
    ObservationInventory inventory = new ObservationInventory();
    records.forEach(inventory);
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    if (!inventory.isEmpty()) {
      records.forEach(
          new ObservationWriter(copy, inventory.header("", List.of(), List.of(), Instant.EPOCH)));
    } else if (!ephemerides.isEmpty()) {
      List<Ephemeris> plausible = ephemerides.stream().filter(EphemerisCheck::isPlausible).toList();
      plausible.forEach(RinexFuzzer::requireFiniteOrbit);
      NavigationWriter.write(copy, plausible, LeapSeconds.BUILT_IN, Instant.EPOCH);
    } else {
      return;
    }
    List<String> damage = only(String.class, read(new ByteArrayInputStream(copy.toByteArray())));
    if (!damage.isEmpty()) {
      throw new AssertionError("our own copy is damaged: " + damage);
    }
  }

  private static void requireFiniteOrbit(Ephemeris ephemeris) {
    SatelliteState state = Orbits.state(ephemeris, ephemeris.referenceTime().plusSeconds(100));
    if (!Double.isFinite(state.position().length() + state.clockSeconds())) {
      throw new AssertionError("a plausible ephemeris gives no position: " + ephemeris);
    }
  }

  /** The records, and the refusals among them. */
  private static List<Object> read(InputStream in) {
    List<Object> results = new ArrayList<>();
    try {
      RinexReader reader = RinexReader.open(in, LeapSeconds.BUILT_IN);
      if (reader instanceof ObservationReader observations) {
        for (Object next = next(observations); next != null; next = next(observations)) {
          results.add(next);
        }
      } else {
        ((NavigationReader) reader).read(results::add);
      }
    } catch (RinexException refusal) {
      results.add(refusal.getMessage());
    }
    return results;
  }

  /**
   * The next record, or the error message for a damaged one. The reader can continue after either.
   */
  private static @Nullable Object next(ObservationReader reader) {
    try {
      return reader.next();
    } catch (RinexException damage) {
      return damage.getMessage();
    }
  }

  private static <T> List<T> only(Class<T> kind, List<Object> results) {
    return results.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static InputStream inPackets(byte[] input) {
    return new ByteArrayInputStream(input) {
      @Override
      public synchronized int read(byte[] bytes, int offset, int length) {
        return super.read(bytes, offset, Math.min(length, 61));
      }
    };
  }
}
