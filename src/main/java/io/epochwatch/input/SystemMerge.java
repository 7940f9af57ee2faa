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
 * Reads a station's RINEX files side by side where their times overlap. A system is taken from the
 * first file that has it, for as long as that file lasts: two files' phases of one signal may
 * differ by whole cycles, so they are never mixed.
 */
final class SystemMerge implements AutoCloseable {
  /** More than one file for each system. Further files wait for their turn. */
  private static final int MOST_OPEN = 16;

  private static final int MOST_RECENT_MARKS = 256;

  /** An open file. */
  private static final class Member {
    final RinexEpochSource feed;

    /** Its epochs up to this time have been given by other files; null once it is past them. */
    @Nullable GpsTime coveredUntil;

    /** Bits by ordinal: the systems that it has had so far. */
    int systems;

    long overlapping;
    @Nullable StationMetadata unannounced;

    Member(RinexEpochSource feed, @Nullable GpsTime coveredUntil) {
      this.feed = feed;
      this.coveredUntil = coveredUntil;
    }
  }

  private final StationFiles station;
  private final TimeSpanFilter out;
  private final FileNotes notes;
  private final Deque<InputFile> waiting;
  private final List<Member> members = new ArrayList<>();
  private final EpochBuilder builder = new EpochBuilder();
  private final Deque<AuxiliaryRecord.EventMark> recentMarks = new ArrayDeque<>();
  private long closedBytes;

  /** The files are in the order of their starts. */
  SystemMerge(List<InputFile> files, StationFiles station, TimeSpanFilter out, FileNotes notes) {
    this.waiting = new ArrayDeque<>(files);
    this.station = station;
    this.out = out;
    this.notes = notes;
  }

  /** Delivers the next epoch with the records before it; false at the end. */
  boolean advance() {
    GpsTime time = earliest();
    while (!waiting.isEmpty() && members.size() < MOST_OPEN && isDue(waiting.element(), time)) {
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
    for (Member member : members) {
      bytes += member.feed.packedBytesRead();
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
      members.add(new Member(RinexEpochSource.open(file, station, notes), out.latest()));
    } catch (IOException | BadInputException e) {
      notes.damage(FileProblem.of(file.path(), e));
    }
  }

  /** Brings each file to its next epoch, and closes those that have none. */
  private @Nullable GpsTime earliest() {
    GpsTime earliest = null;
    for (Iterator<Member> each = members.iterator(); each.hasNext(); ) {
      Member member = each.next();
      Epoch head = head(member);
      if (head == null) {
        each.remove();
        member.feed.close();
        closedBytes += member.feed.file().bytes();
        notes.overlap(member.feed.file(), member.overlapping);
      } else if (earliest == null || head.time().isBefore(earliest)) {
        earliest = head.time();
      }
    }
    return earliest;
  }

  private @Nullable Epoch head(Member member) {
    for (StationRecord next; (next = member.feed.peek()) != null; member.feed.skip()) {
      if (next instanceof Epoch epoch) {
        if (member.coveredUntil == null || !isNotAfter(epoch.time(), member.coveredUntil)) {
          member.coveredUntil = null;
          return epoch;
        }
        member.overlapping++;
      } else if (next instanceof StationMetadata metadata) {
        member.unannounced = metadata;
      } else if (isNewMark(next) || member == members.get(0)) {
        out.accept(next);
      }
    }
    return null;
  }

  /** Files of one receiver repeat each other's events, at about the same place in the reading. */
  private boolean isNewMark(StationRecord record) {
    if (!(record instanceof AuxiliaryRecord.EventMark mark) || recentMarks.contains(mark)) {
      return false;
    }
    if (recentMarks.size() == MOST_RECENT_MARKS) {
      recentMarks.remove();
    }
    return recentMarks.add(mark);
  }

  private void deliver(GpsTime time) {
    Epoch merged = null;
    int taken = 0;
    for (Member member : members) {
      if (member.feed.peek() instanceof Epoch epoch && isNotAfter(epoch.time(), time)) {
        member.feed.skip();
        int systems = systemsOf(epoch);
        if (taken != 0 && (systems & ~taken) == 0) {
          member.overlapping++;
        } else {
          announce(member);
          merged = merged == null && (systems & taken) == 0 ? epoch : joined(merged, epoch, taken);
        }
        member.systems |= systems;
      }
      taken |= member.systems;
    }
    if (merged != null) {
      out.accept(merged);
    }
  }

  /** The first file speaks for the station, so that two headers do not take turns. */
  private void announce(Member member) {
    if (member.unannounced != null && (member == members.get(0) || out.latest() == null)) {
      out.hold(member.unannounced);
      member.unannounced = null;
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
    members.forEach(member -> member.feed.close());
  }
}
