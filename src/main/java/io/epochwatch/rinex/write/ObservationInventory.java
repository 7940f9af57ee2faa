package io.epochwatch.rinex.write;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.StepCounts;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.product.Product;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.header.ObservationType.Kind;
import io.epochwatch.rinex.line.Columns;
import io.epochwatch.rinex.line.HeaderLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a station's records contain: observation types, first and last epoch, interval,
 * equipment and GLONASS channels. A RINEX header must state these before the data, so {@code
 * convert} makes a first pass through this class and then asks it for the {@link #header}.
 */
public final class ObservationInventory implements Consumer<StationRecord> {

  private static final int MAX_DISTINCT_STEPS = 1000;

  /** By signal, a bit for each kind of value seen. */
  private final int[] kinds = new int[Signal.COUNT];

  private final Map<Satellite, Integer> channels = new TreeMap<>();
  private final StepCounts steps = new StepCounts(MAX_DISTINCT_STEPS);
  private StationMetadata station = StationMetadata.UNKNOWN;
  private @Nullable GpsTime first;
  private @Nullable GpsTime last;

  @Override
  public void accept(StationRecord record) {
    if (record instanceof StationMetadata metadata) {
      station = completed(station, metadata);
    } else if (record instanceof Epoch epoch && epoch.satelliteCount() > 0) {
      noteTime(epoch.time());
      noteContent(epoch);
    }
  }

  /**
   * Fills the empty parts of {@code known} from {@code rest}. An RTCM stream sends its receiver,
   * antenna and position in separate messages.
   */
  static StationMetadata completed(StationMetadata known, StationMetadata rest) {
    StationMetadata all = known;
    if ((known.receiverType() + known.receiverFirmware() + known.receiverSerial()).isEmpty()) {
      all = all.withReceiver(rest.receiverType(), rest.receiverFirmware(), rest.receiverSerial());
    }
    if ((known.antennaType() + known.antennaSerial()).isEmpty()) {
      all = all.withAntenna(rest.antennaType(), rest.antennaSerial());
    }
    if (known.position() == null
        && (rest.position() != null || known.eccentricity().length() == 0)) {
      all = all.withPosition(rest.position(), rest.eccentricity());
    }
    return all;
  }

  private void noteTime(GpsTime time) {
    long stepNanos = last == null ? 0 : time.nanos() - last.nanos();
    if (stepNanos >= GpsTime.NANOS_PER_MILLISECOND / 2) {
      steps.add(stepNanos);
    }
    first = first == null ? time : first;
    last = time;
  }

  private void noteContent(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.channel(slot) != Signal.NO_CHANNEL) {
        channels.putIfAbsent(epoch.satellite(slot), epoch.channel(slot));
      }
    }
    for (int row = 0; row < epoch.rowCount(); row++) {
      kinds[epoch.signal(row).index()] |=
          bit(Kind.CODE, epoch.codeMeters(row))
              | bit(Kind.PHASE, epoch.phaseCycles(row))
              | bit(Kind.DOPPLER, epoch.dopplerHz(row))
              | bit(Kind.STRENGTH, epoch.cn0DbHz(row));
    }
  }

  private static int bit(Kind kind, double value) {
    return Double.isNaN(value) ? 0 : 1 << kind.ordinal();
  }

  /** The first epoch with a satellite. */
  public @Nullable GpsTime first() {
    return first;
  }

  public @Nullable GpsTime last() {
    return last;
  }

  /** The data's usual sampling interval; NaN with fewer than two epochs. */
  public double intervalSeconds() {
    return steps.usualSeconds();
  }

  /** Whether no value has been seen. */
  public boolean isEmpty() {
    return types().isEmpty();
  }

  /**
   * The header for what has been seen.
   *
   * @param sources the headers of the files that the records came from, if they did
   */
  public ObservationHeader header(
      String markerName, List<ObservationHeader> sources, List<String> comments, Instant now) {
    ObservationHeader source = sources.isEmpty() ? null : sources.get(0);
    Map<GnssSystem, List<ObservationType>> types = types();
    List<String> carried = new ArrayList<>();
    comments.forEach(comment -> carried.add(Columns.headerLine(comment, "COMMENT")));
    carried.addAll(carriedLines(sources));
    return new ObservationHeader(
        3.05,
        types.size() == 1 ? types.keySet().iterator().next().letter() : 'M',
        false,
        new ObservationHeader.Origin(
            Product.NAME_AND_VERSION,
            "",
            Columns.created(now),
            source == null ? "" : source.origin().observer(),
            source == null ? "" : source.origin().agency()),
        new ObservationHeader.Marker(
            markerName,
            source == null ? "" : source.marker().number(),
            source == null ? "" : source.marker().type(),
            ObservationHeader.markerPosition(station),
            source == null ? Vector3.ZERO : source.marker().eccentricityXyz()),
        station,
        steps.usualSeconds(),
        first,
        last,
        types,
        Collections.unmodifiableMap(new TreeMap<>(channels)),
        List.copyOf(carried),
        List.of());
  }

  /**
   * The header lines to copy: all of the first file's, and from each later file those about the
   * systems that it adds.
   */
  private static List<String> carriedLines(List<ObservationHeader> sources) {
    List<String> lines = new ArrayList<>();
    Set<GnssSystem> known = EnumSet.noneOf(GnssSystem.class);
    for (ObservationHeader source : sources) {
      GnssSystem subject = null;
      for (String line : source.carriedLines()) {
        String label = line.substring(HeaderLine.LABEL_COLUMN);
        if (!label.startsWith("SYS /")) {
          subject = label.startsWith("GLONASS") ? GnssSystem.GLONASS : null;
        } else if (line.charAt(0) != ' ') {
          subject = GnssSystem.ofLetter(line.charAt(0));
        }
        boolean added =
            subject != null && source.types().containsKey(subject) && !known.contains(subject);
        if (known.isEmpty() || (added && !lines.contains(line))) {
          lines.add(line);
        }
      }
      known.addAll(source.types().keySet());
    }
    return lines;
  }

  /** The types that have had a value. */
  public Map<GnssSystem, List<ObservationType>> types() {
    Map<GnssSystem, List<ObservationType>> types = new EnumMap<>(GnssSystem.class);
    for (int index = 0; index < kinds.length; index++) {
      for (Kind kind : Kind.values()) {
        if ((kinds[index] & 1 << kind.ordinal()) != 0) {
          Signal signal = Signal.ofIndex(index);
          types
              .computeIfAbsent(signal.system(), system -> new ArrayList<>())
              .add(ObservationType.of(kind, signal));
        }
      }
    }
    return Collections.unmodifiableMap(types);
  }
}
