package io.epochwatch.rtcm;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.StreamCounts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A test helper that feeds bytes to an {@link RtcmDecoder} and collects the records it emits. */
final class Decoded {
  final List<StationRecord> records = new ArrayList<>();
  final RtcmDecoder decoder;

  Decoded(WeekSource week, LeapSeconds leap) {
    decoder = new RtcmDecoder(week, leap, records::add);
  }

  Decoded(WeekSource week) {
    this(week, LeapSeconds.BUILT_IN);
  }

  static Decoded of(WeekSource week, byte[] bytes) {
    return new Decoded(week).feed(bytes).finish();
  }

  /** Decodes made-up frames, whose day is that of {@link Streams#START}. */
  static Decoded of(List<byte[]> frames) {
    return of(Streams.WEEK, Streams.join(frames));
  }

  Decoded feed(byte[] bytes) {
    decoder.accept(ByteBuffer.wrap(bytes), Epoch.NO_ARRIVAL);
    return this;
  }

  Decoded finish() {
    decoder.finish();
    return this;
  }

  <T extends StationRecord> List<T> all(Class<T> kind) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  List<Epoch> epochs() {
    return all(Epoch.class);
  }

  /** The epochs' times in seconds after {@link Streams#START}. */
  List<Double> seconds() {
    return epochs().stream().map(epoch -> epoch.time().secondsSince(Streams.START)).toList();
  }

  /** The places in the list of epochs at which a signal is flagged with loss of lock. */
  List<Integer> lossesOfLock() {
    List<Epoch> epochs = epochs();
    return IntStream.range(0, epochs.size())
        .filter(i -> IntStream.range(0, epochs.get(i).rowCount()).anyMatch(epochs.get(i)::lostLock))
        .boxed()
        .toList();
  }

  StreamCounts counts() {
    return decoder.takeCounts();
  }
}
