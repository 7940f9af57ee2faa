package io.epochwatch.input;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.filter.TimeSpanFilter;
import io.epochwatch.rinex.AuxiliaryRecord;
import io.epochwatch.rinex.OmissionCounts;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges a station's RINEX observation files into one sequence of epochs. Files that cover the same
 * time, such as one file for GPS and one for Galileo, are read side by side and their epochs are
 * combined.
 *
 * <p>If several files have the same satellite system, it is taken from the first of them until that
 * file ends. Two files' phases of one signal may differ by whole cycles, so mixing them would look
 * like cycle slips.
 */
final class RinexFileMerger implements AutoCloseable {
  /** Enough for more than one file for each system. Further files are opened as others end. */
  private static final int MAX_OPEN_FILES = 16;

  private static final int MAX_RECENT_EVENTS = 256;

  /** An open file. */
  private static final class OpenFile {
    final RinexEpochSource source;

    /**
     * Earlier files have already delivered the epochs up to this time; null once this file is past
     * it.
     */
    @Nullable GpsTime coveredUntil;

    /** The systems seen in this file so far, as a bit set by ordinal. */
    int systems;

    long overlapping;
    @Nullable StationMetadata pendingMetadata;

    OpenFile(RinexEpochSource source, @Nullable GpsTime coveredUntil) {
      this.source = source;
      this.coveredUntil = coveredUntil;
    }
  }

  private final StationFiles station;
  private final TimeSpanFilter out;
  private final FileNotes notes;
  private final Deque<InputFile> waiting;
  private final List<OpenFile> openFiles = new ArrayList<>();
  private final EpochBuilder builder = new EpochBuilder();
  private final Deque<AuxiliaryRecord.EventMark> recentEvents = new ArrayDeque<>();
  private long closedBytes;

  /** The files are in the order of their starts. */
  RinexFileMerger(
      List<InputFile> files, StationFiles station, TimeSpanFilter out, FileNotes notes) {
    this.waiting = new ArrayDeque<>(files);
    this.station = station;
    this.out = out;
    this.notes = notes;
  }

  /** Delivers the next epoch with the records before it; false at the end. */
  boolean advance() {
    GpsTime time = earliest();
    while (!waiting.isEmpty()
        && openFiles.size() < MAX_OPEN_FILES
        && isDue(waiting.element(), time)) {
      open(waiting.remove());
      time = earliest();
    }
    if (time != null) {
      deliver(time);
    }
    return time != null;
  }

  long packedBytesRead() {
    long bytes = closedBytes;
    for (OpenFile current : openFiles) {
      bytes += current.source.packedBytesRead();
    }
    return bytes;
  }

  private static boolean isDue(InputFile file, @Nullable GpsTime time) {
    GpsTime start = file.start();
    return time == null || (start != null && isNotAfter(start, time));
  }

  private static boolean isNotAfter(GpsTime time, GpsTime other) {
    return time.secondsSince(other) < TimeSpanFilter.SAME_EPOCH_SECONDS;
  }

  private void open(InputFile file) {
    try {
      openFiles.add(new OpenFile(RinexEpochSource.open(file, station, notes), out.latest()));
    } catch (IOException | BadInputException e) {
      notes.damage(FileProblem.of(file.path(), e));
    }
  }

  /** Brings each file to its next epoch, and closes those that have none. */
  private @Nullable GpsTime earliest() {
    GpsTime earliest = null;
    for (Iterator<OpenFile> each = openFiles.iterator(); each.hasNext(); ) {
      OpenFile current = each.next();
      Epoch head = head(current);
      if (head == null) {
        each.remove();
        current.source.close();
        closedBytes += current.source.file().bytes();
        notes.overlap(current.source.file(), current.overlapping);
      } else if (earliest == null || head.time().isBefore(earliest)) {
        earliest = head.time();
      }
    }
    return earliest;
  }

  private @Nullable Epoch head(OpenFile current) {
    for (StationRecord next; (next = current.source.peek()) != null; current.source.skip()) {
      if (next instanceof Epoch epoch) {
        if (current.coveredUntil == null || !isNotAfter(epoch.time(), current.coveredUntil)) {
          current.coveredUntil = null;
          return epoch;
        }
        current.overlapping++;
      } else if (next instanceof StationMetadata metadata) {
        current.pendingMetadata = metadata;
      } else if (isNewEvent(next) || current == openFiles.get(0)) {
        out.accept(next);
      }
    }
    return null;
  }

  /**
   * Whether this is an event that has not been seen recently. The files of one receiver repeat each
   * other's events.
   */
  private boolean isNewEvent(StationRecord record) {
    if (!(record instanceof AuxiliaryRecord.EventMark mark) || recentEvents.contains(mark)) {
      return false;
    }
    if (recentEvents.size() == MAX_RECENT_EVENTS) {
      recentEvents.remove();
    }
    return recentEvents.add(mark);
  }

  private void deliver(GpsTime time) {
    Epoch merged = null;
    int taken = 0;
    for (OpenFile current : openFiles) {
      if (current.source.peek() instanceof Epoch epoch && isNotAfter(epoch.time(), time)) {
        current.source.skip();
        int systems = systemsOf(epoch);
        if (taken != 0 && (systems & ~taken) == 0) {
          current.overlapping++;
        } else {
          forwardMetadata(current);
          merged = merged == null && (systems & taken) == 0 ? epoch : joined(merged, epoch, taken);
        }
        current.systems |= systems;
      }
      taken |= current.systems;
    }
    if (merged != null) {
      out.accept(merged);
    }
  }

  /**
   * Passes on a file's metadata. After the first epoch only the first open file's is used, so that
   * two different headers do not look like repeated changes of equipment.
   */
  private void forwardMetadata(OpenFile current) {
    if (current.pendingMetadata != null && (current == openFiles.get(0) || out.latest() == null)) {
      out.hold(current.pendingMetadata);
      current.pendingMetadata = null;
    }
  }

  private static int systemsOf(Epoch epoch) {
    int systems = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systems |= bit(epoch.satellite(slot));
    }
    return systems;
  }

  private static int bit(Satellite satellite) {
    return 1 << satellite.system().ordinal();
  }

  private Epoch joined(@Nullable Epoch first, Epoch second, int takenSystems) {
    if (first != null) {
      addRows(first, 0);
    }
    addRows(second, takenSystems);
    return builder.build((first == null ? second : first).time(), Epoch.NO_ARRIVAL);
  }

  private void addRows(Epoch epoch, int withoutSystems) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if ((bit(epoch.satellite(slot)) & withoutSystems) != 0) {
        notes.leftOut().add(OmissionCounts.Reason.REPEATED_SATELLITES, 1);
        continue;
      }
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row);
      }
    }
  }

  @Override
  public void close() {
    openFiles.forEach(current -> current.source.close());
  }
}
