package io.epochwatch.rinex.write;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.AuxiliaryRecord;
import io.epochwatch.rinex.EpochLine;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.line.Line;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a station's records as a RINEX 3.05 observation file in GPS time, for {@code convert}.
 *
 * <p>A change of equipment or position is written as an event with flag 4. Clock offsets and events
 * from the input ({@link AuxiliaryRecord}) are copied. Epochs without satellites, and values whose
 * type is not in the header, are left out.
 */
public final class ObservationWriter implements Consumer<StationRecord> {
  private static final int KINDS = 4;
  private static final int FIELD_WIDTH = 16;
  private static final int EPOCH_LINE_WIDTH = 35;
  private static final int CLOCK_END = 56;
  private static final int CLOCK_DECIMALS = 12;
  private static final long PICOSECONDS = 1_000_000_000_000L;

  /** RINEX requires a value that overflows F14.3 to be reduced by whole multiples of 10^9. */
  private static final long WRAP_THOUSANDTHS = 1_000_000_000_000L;

  private final OutputStream out;

  /** By signal and kind, the value's first column; zero if the header has no such type. */
  private final int[] columns = new int[Signal.COUNT * KINDS];

  private final byte[] line;
  private StationMetadata written;
  private AuxiliaryRecord.@Nullable ClockOffset clock;
  private StationMetadata station;

  /** Writes the header at once. The caller buffers and closes the stream. */
  public ObservationWriter(OutputStream out, ObservationHeader header) throws IOException {
    this.out = out;
    int most = 0;
    for (List<ObservationType> types : header.types().values()) {
      for (int i = 0; i < types.size(); i++) {
        ObservationType type = types.get(i);
        if (type.signal() != null) {
          columns[type.signal().index() * KINDS + type.kind().ordinal()] = 3 + i * FIELD_WIDTH;
        }
      }
      most = Math.max(most, types.size());
    }
    line = new byte[CLOCK_END + 1 + most * FIELD_WIDTH];
    station = header.station().withApproximate(true);
    written = station;
    out.write(new HeaderText().observations(header).bytes());
  }

  @Override
  public void accept(StationRecord record) {
    try {
      if (record instanceof StationMetadata metadata) {
        station = ObservationInventory.completed(metadata, station).withApproximate(true);
      } else if (record instanceof Epoch epoch && epoch.satelliteCount() > 0) {
        write(epoch);
      } else if (record instanceof AuxiliaryRecord.ClockOffset offset) {
        clock = offset;
      } else if (record instanceof AuxiliaryRecord.EventMark mark) {
        putEpochLine(mark.time(), mark.flag(), mark.lines().size());
        writeLine();
        out.write(new HeaderText().copy(mark.lines()).bytes());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Epoch epoch) throws IOException {
    if (!station.equals(written)) {
      written = station;
      putEpochLine(epoch.time(), EpochLine.HEADER_FOLLOWS, HeaderText.STATION_LINES);
      writeLine();
      out.write(new HeaderText().station(station).bytes());
    }
    putEpochLine(epoch.time(), 0, epoch.satelliteCount());
    if (clock != null && clock.time().equals(epoch.time())) {
      putClockOffset(clock.seconds());
    }
    writeLine();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      writeSatellite(epoch, slot);
    }
  }

  /** The date and time, rounded to the 100 ns that RINEX can hold. */
  static LocalDateTime reading(GpsTime time) {
    return new GpsTime(Math.floorDiv(time.nanos() + 50, 100) * 100).toDateTime();
  }

  private void putEpochLine(@Nullable GpsTime time, int flag, int count) {
    Arrays.fill(line, (byte) ' ');
    line[0] = '>';
    if (time != null) {
      LocalDateTime at = reading(time);
      putDigits(6, at.getYear(), 4);
      putDigits(9, at.getMonthValue(), 2);
      putDigits(12, at.getDayOfMonth(), 2);
      putDigits(15, at.getHour(), 2);
      putDigits(18, at.getMinute(), 2);
      putDigits(21, at.getSecond(), 2);
      line[21] = '.';
      putDigits(29, at.getNano() / 100, 7);
    }
    putDigits(32, flag, 1);
    putDigits(EPOCH_LINE_WIDTH, count, 1);
  }

  /** Writes the clock offset as F15.12. An offset of ten seconds or more is left out. */
  private void putClockOffset(double seconds) {
    long picoseconds = Math.round(Math.abs(seconds) * PICOSECONDS);
    if (picoseconds < 10 * PICOSECONDS) {
      int point = putDigits(CLOCK_END, picoseconds % PICOSECONDS, CLOCK_DECIMALS) - 1;
      line[point] = '.';
      line[putDigits(point, picoseconds / PICOSECONDS, 1) - 1] = (byte) (seconds < 0 ? '-' : ' ');
    }
  }

  private void writeSatellite(Epoch epoch, int slot) throws IOException {
    Satellite satellite = epoch.satellite(slot);
    Arrays.fill(line, (byte) ' ');
    line[0] = (byte) satellite.system().letter();
    putDigits(3, satellite.number(), 2);
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      int at = epoch.signal(row).index() * KINDS;
      putValue(columns[at], epoch.codeMeters(row), 0);
      putValue(columns[at + 1], epoch.phaseCycles(row), epoch.flags(row));
      putValue(columns[at + 2], epoch.dopplerHz(row), 0);
      putValue(columns[at + 3], epoch.cn0DbHz(row), 0);
    }
    writeLine();
  }

  private void putValue(int column, double value, int flags) {
    if (column == 0 || Double.isNaN(value)) {
      return;
    }
    long thousandths =
        Math.round(Math.abs(value) * 1000) % (WRAP_THOUSANDTHS * (value < 0 ? 1 : 10));
    int end = column + Line.VALUE_WIDTH;
    putDigits(end, thousandths % 1000, 3);
    line[end - 4] = '.';
    int first = putDigits(end - 4, thousandths / 1000, 1);
    if (value < 0) {
      line[first - 1] = '-';
    }
    putDigits(end + 1, flags & (Epoch.LOSS_OF_LOCK | Epoch.HALF_CYCLE), 0);
    putDigits(end + 2, Math.min(9, flags >> Epoch.STRENGTH_SHIFT), 0);
  }

  /** Writes a number that ends before a column, and returns its first column. */
  private int putDigits(int end, long number, int leastDigits) {
    int at = end;
    for (long left = number; left > 0 || end - at < leastDigits; left /= 10) {
      line[--at] = (byte) ('0' + left % 10);
    }
    return at;
  }

  private void writeLine() throws IOException {
    int end = line.length;
    while (line[end - 1] == ' ') {
      end--;
    }
    line[end] = '\n';
    out.write(line, 0, end + 1);
  }
}
