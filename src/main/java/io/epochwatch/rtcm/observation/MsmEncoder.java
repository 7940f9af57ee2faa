package io.epochwatch.rtcm.observation;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.BitWriter;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Encodes one epoch as RTCM 3 Multiple Signal Messages (MSM) of a chosen level. It writes one
 * message per satellite system, and splits a system that has more than 64 cells.
 */
public final class MsmEncoder {
  private static final int NO_CHANNEL_INFO = 15;

  /** The satellites of one message, by their slots, and the union of their signals. */
  private record Group(GnssSystem system, List<Integer> slots, int signalMask) {}

  /** One signal of a message; the values are what remains after the satellite's rough ones. */
  private record Fine(int row, double codeMillis, double phaseMillis, double rate) {}

  private final MsmLayout layout;
  private final Epoch epoch;

  public MsmEncoder(MsmLayout layout, Epoch epoch) {
    this.layout = layout;
    this.epoch = epoch;
  }

  /** All frames of the epoch; an epoch without satellites gives one empty message. */
  public byte[] encode(int stationId, LeapSeconds leap, IntUnaryOperator lockIndicatorOfRow) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    List<Group> groups = groups();
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      BitWriter bits = new BitWriter(layout.type(group.system));
      bits.put(Frame.STATION_ID_BITS, stationId)
          .put(ObservationFrame.WEEK_TAG_BITS, timeField(group.system, leap))
          .flag(i + 1 < groups.size())
          .put(MsmLayout.STATION_FLAGS_BITS, 0);
      writeMasks(bits, group);
      writeCells(bits, writeSatellites(bits, group), lockIndicatorOfRow);
      frames.writeBytes(bits.toFrame());
    }
    return frames.toByteArray();
  }

  private List<Group> groups() {
    List<Group> groups = new ArrayList<>();
    Group group = new Group(GnssSystem.GPS, new ArrayList<>(), 0);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      GnssSystem system = epoch.satellite(slot).system();
      int own = signalMask(slot);
      if (own == 0 || satelliteId(slot) < 1) {
        continue;
      }
      int cells = (group.slots.size() + 1) * Integer.bitCount(group.signalMask | own);
      if (!group.slots.isEmpty() && (system != group.system || cells > MsmLayout.MAX_CELLS)) {
        groups.add(group);
        group = new Group(system, new ArrayList<>(), 0);
      }
      group.slots.add(slot);
      group = new Group(system, group.slots, group.signalMask | own);
    }
    groups.add(group);
    return groups;
  }

  private int satelliteId(int slot) {
    Satellite satellite = epoch.satellite(slot);
    return satellite.number() - MsmLayout.numberOffset(satellite.system());
  }

  private int signalMask(int slot) {
    int mask = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      mask |= signalBit(row);
    }
    return mask;
  }

  private int signalBit(int row) {
    int id = MsmSignals.id(epoch.signal(row));
    return id == 0 ? 0 : 1 << (MsmLayout.SIGNAL_MASK_BITS - id);
  }

  private long timeField(GnssSystem system, LeapSeconds leap) {
    long millis = Millis.of(epoch.time());
    if (system != GnssSystem.GLONASS) {
      return Math.floorMod(
          millis - (system == GnssSystem.BEIDOU ? Millis.BEIDOU_LAG : 0), Millis.WEEK);
    }
    long moscow = Millis.toMoscow(millis, leap);
    long dayOfWeek = (moscow / Millis.DAY + 4) % 7; // 1970 began on a Thursday
    return (dayOfWeek << ObservationFrame.DAY_TAG_BITS) | (moscow % Millis.DAY);
  }

  private void writeMasks(BitWriter bits, Group group) {
    long satellites = 0;
    for (int slot : group.slots) {
      satellites |= 1L << (MsmLayout.SATELLITE_MASK_BITS - satelliteId(slot));
    }
    bits.put(Integer.SIZE, satellites >>> Integer.SIZE).put(Integer.SIZE, satellites);
    bits.put(MsmLayout.SIGNAL_MASK_BITS, group.signalMask);
    for (int slot : group.slots) {
      int own = signalMask(slot);
      for (int rest = group.signalMask; rest != 0; rest ^= Integer.highestOneBit(rest)) {
        bits.flag((own & Integer.highestOneBit(rest)) != 0);
      }
    }
  }

  private List<Fine> writeSatellites(BitWriter bits, Group group) {
    int count = group.slots.size();
    double[] roughMillis = new double[count];
    double[] roughRates = new double[count];
    List<Fine> cells = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int slot = group.slots.get(i);
      roughMillis[i] = roughMillis(slot);
      roughRates[i] = roughRate(slot);
      addCells(cells, slot, roughMillis[i], roughRates[i]);
    }
    for (int i = 0; i < count && layout.hasWholeRanges(); i++) {
      bits.put(
          MsmLayout.WHOLE_MILLIS_BITS,
          Double.isNaN(roughMillis[i]) ? MsmLayout.INVALID_WHOLE_MILLIS : (long) roughMillis[i]);
    }
    for (int i = 0; i < count && layout.hasRates(); i++) {
      bits.put(MsmLayout.INFO_BITS, info(group.slots.get(i)));
    }
    for (int i = 0; i < count; i++) {
      bits.put(MsmLayout.ROUGH_RANGE_BITS, (long) (roughMillis[i] / MsmLayout.ROUGH_RANGE_MILLIS));
    }
    for (int i = 0; i < count && layout.hasRates(); i++) {
      bits.signedOrInvalid(MsmLayout.ROUGH_RATE_BITS, roughRates[i]);
    }
    return cells;
  }

  private int info(int slot) {
    if (epoch.satellite(slot).system() != GnssSystem.GLONASS) {
      return 0;
    }
    int channel = epoch.channel(slot);
    return channel == Signal.NO_CHANNEL ? NO_CHANNEL_INFO : channel + MsmLayout.CHANNEL_BIAS;
  }

  /** From the satellite's first code, or else from a phase; NaN if the field cannot hold it. */
  private double roughMillis(int slot) {
    double meters = Double.NaN;
    for (int row = epoch.endRow(slot) - 1; row >= epoch.firstRow(slot); row--) {
      if (epoch.hasCode(row)) {
        meters = epoch.codeMeters(row);
      } else if (Double.isNaN(meters)) {
        meters = phaseMeters(slot, row);
      }
    }
    double unit = MsmLayout.ROUGH_RANGE_MILLIS;
    double millis = Math.rint(meters / LIGHT_MILLISECOND / unit) * unit;
    return millis >= 1 && millis < MsmLayout.INVALID_WHOLE_MILLIS ? millis : Double.NaN;
  }

  private double roughRate(int slot) {
    double rate = Double.NaN;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot) && Double.isNaN(rate); row++) {
      rate = rateMetersPerSecond(slot, row);
    }
    return Math.rint(rate);
  }

  private double phaseMeters(int slot, int row) {
    return epoch.phaseCycles(row) * epoch.signal(row).wavelengthMeters(epoch.channel(slot));
  }

  private double rateMetersPerSecond(int slot, int row) {
    return -epoch.dopplerHz(row) * epoch.signal(row).wavelengthMeters(epoch.channel(slot));
  }

  private void addCells(List<Fine> cells, int slot, double roughMillis, double roughRate) {
    for (int rest = signalMask(slot); rest != 0; rest ^= Integer.highestOneBit(rest)) {
      int row = epoch.firstRow(slot);
      while (signalBit(row) != Integer.highestOneBit(rest)) {
        row++;
      }
      cells.add(
          new Fine(
              row,
              epoch.codeMeters(row) / LIGHT_MILLISECOND - roughMillis,
              phaseMeters(slot, row) / LIGHT_MILLISECOND - roughMillis,
              rateMetersPerSecond(slot, row) - roughRate));
    }
  }

  private void writeCells(BitWriter bits, List<Fine> cells, IntUnaryOperator lockIndicatorOfRow) {
    for (Fine cell : cells) {
      bits.signedOrInvalid(layout.codeBits(), cell.codeMillis / layout.codeUnitMillis());
    }
    for (Fine cell : cells) {
      bits.signedOrInvalid(layout.phaseBits(), cell.phaseMillis / layout.phaseUnitMillis());
    }
    for (Fine cell : cells) {
      bits.put(layout.lockBits(), lockIndicatorOfRow.applyAsInt(cell.row));
    }
    for (Fine cell : cells) {
      bits.put(layout.halfCycleBits(), epoch.halfCycle(cell.row) ? 1 : 0);
    }
    for (Fine cell : cells) {
      long field = Math.round(epoch.cn0DbHz(cell.row) / layout.cn0UnitDbHz());
      bits.put(layout.cn0Bits(), Math.max(0, Math.min(field, (1 << layout.cn0Bits()) - 1)));
    }
    for (Fine cell : cells) {
      bits.signedOrInvalid(layout.rateBits(), cell.rate / MsmLayout.FINE_RATE_METERS_PER_SECOND);
    }
  }
}
