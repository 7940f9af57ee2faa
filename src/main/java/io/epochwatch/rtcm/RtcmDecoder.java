package io.epochwatch.rtcm;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.ephemeris.DistinctEphemerides;
import io.epochwatch.rtcm.ephemeris.EphemerisDecoder;
import io.epochwatch.rtcm.ephemeris.EphemerisFields;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout;
import io.epochwatch.rtcm.epoch.EpochAssembler;
import io.epochwatch.rtcm.epoch.EpochDating;
import io.epochwatch.rtcm.epoch.EpochDecoder;
import io.epochwatch.rtcm.epoch.EpochFrames;
import io.epochwatch.rtcm.epoch.SecondSourceDetector;
import io.epochwatch.rtcm.epoch.SourceSorter;
import io.epochwatch.rtcm.epoch.SystemClocks;
import io.epochwatch.rtcm.epoch.TimeTagFilter;
import io.epochwatch.rtcm.epoch.WeekFinder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.FrameScanner;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.frame.Rtcm2Detector;
import io.epochwatch.rtcm.metadata.StationMessageTracker;
import io.epochwatch.rtcm.metadata.StationMessages;
import io.epochwatch.rtcm.observation.EpochRows;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;
import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns one station's RTCM 3 bytes into records: one {@link Epoch} per time tag, each distinct
 * {@link Ephemeris} once, and {@link StationMetadata} and {@link StreamSigns} when they change. The
 * records depend on the bytes alone, not on how they are split. Keep one decoder across reconnects,
 * and use it from one thread at a time.
 */
public final class RtcmDecoder {
  private final Consumer<StationRecord> out;
  private final boolean live;
  private final LeapSeconds leap;
  private final Counters counters = new Counters();
  private final FrameScanner scanner = new FrameScanner((frame, end) -> onFrame(frame), counters);
  private final EpochRows rows = new EpochRows();
  private final EpochDecoder epochs = new EpochDecoder(rows, counters);
  private final StationMessageTracker station;
  private final DistinctEphemerides distinct = new DistinctEphemerides();
  private final EphemerisDecoder ephemerides;
  private final SystemClocks clocks;
  private final EpochDating timeline;
  private final TimeTagFilter sieve;
  private final SecondSourceDetector secondSource = new SecondSourceDetector();
  private final SourceSorter sources = new SourceSorter(counters, secondSource);

  /** Present until the first sound frame. */
  private @Nullable Rtcm2Detector rtcm2 = new Rtcm2Detector();

  /** Present until a recording has told its date. */
  private @Nullable WeekFinder weekFinder;

  private long arrivalMillis = Epoch.NO_ARRIVAL;

  public RtcmDecoder(WeekSource week, LeapSeconds leap, Consumer<StationRecord> out) {
    this.out = out;
    this.leap = leap;
    station = new StationMessageTracker(out);
    live = week instanceof WeekSource.FromArrival;
    ephemerides = new EphemerisDecoder(leap);
    clocks = new SystemClocks(leap);
    timeline = new EpochDating(leap, counters, this::emitEpoch);
    sieve =
        new TimeTagFilter(
            clocks, counters, secondSource, new EpochAssembler(timeline, clocks, counters), live);
    if (week instanceof WeekSource.OnDate onDate) {
      timeline.startNear(Millis.of(GpsTime.of(onDate.date().atTime(LocalTime.NOON))));
    } else if (!live) {
      weekFinder = new WeekFinder(leap);
    }
  }

  /** Gives a GLONASS channel known from elsewhere. One that the stream gives itself wins. */
  public void assumeChannel(Satellite glonass, int channel) {
    rows.assumeChannel(glonass, channel);
  }

  /**
   * Consumes the remaining bytes of a buffer.
   *
   * @param arrivalMillis Unix milliseconds; used only with {@link WeekSource#fromArrival}
   * @throws BadInputException if a recording has gone on too long without telling its date
   */
  public void accept(ByteBuffer bytes, long arrivalMillis) {
    if (live && arrivalMillis == Epoch.NO_ARRIVAL) {
      throw new IllegalArgumentException("a live stream needs arrival times");
    }
    this.arrivalMillis = live ? arrivalMillis : Epoch.NO_ARRIVAL;
    if (rtcm2 != null) {
      rtcm2.look(bytes);
    }
    scanner.accept(bytes);
  }

  /**
   * Emits what waits for further bytes, after a disconnect or a quiet moment. A recording that has
   * not told its date yet stays held back.
   */
  public void flush() {
    scanner.flush();
    sieve.flush();
    timeline.flush();
    station.emitMetadata(secondSource.isSuspected());
  }

  /**
   * Emits all that is left at the end of the data.
   *
   * @throws BadInputException if a recording has not told its date
   */
  public void finish() {
    scanner.finish();
    if (weekFinder != null) {
      release(weekFinder);
    }
    flush();
    timeline.dropDoubtful();
  }

  /** What the stream has held since the last call. */
  public StreamCounts takeCounts() {
    List<String> notices = new ArrayList<>();
    epochs.addNotices(notices);
    clocks.addNotices(notices);
    sieve.addNotices(notices);
    if (rtcm2 != null && rtcm2.isRecognised()) {
      notices.add(StreamContent.RTCM_2);
    }
    timeline.addNotices(notices);
    station.addNotices(notices);
    return counters.take(notices);
  }

  private void onFrame(Frame frame) {
    rtcm2 = null;
    if (frame.type() != Frame.NO_TYPE) {
      counters.countMessage(frame.type());
    }
    if (weekFinder == null) {
      decode(frame);
    } else if (weekFinder.hold(frame)) {
      release(weekFinder);
    }
  }

  private void release(WeekFinder finder) {
    timeline.startNear(finder.settle());
    weekFinder = null;
    finder.held().forEach(this::decode);
  }

  private void decode(Frame frame) {
    int type = frame.type();
    boolean wellFormed =
        switch (type) {
          case StationMessages.POSITION, StationMessages.POSITION_AND_HEIGHT ->
              station.addPosition(frame);
          case StationMessages.ANTENNA,
              StationMessages.ANTENNA_AND_SERIAL,
              StationMessages.EQUIPMENT ->
              station.addEquipment(frame);
          case StationMessages.SYSTEM_PARAMETERS -> station.addDate(frame, leap);
          case StationMessages.TEXT -> StationMessages.unixMillis(frame).isPresent();
          case StationMessages.GLONASS_BIASES -> station.addBiases(frame);
          default -> ObservationFrame.isObservation(type) ? addObservation(frame) : addOther(frame);
        };
    if (!wellFormed) {
      counters.leaveOut(Omission.MALFORMED, 1);
    }
  }

  private boolean addObservation(Frame frame) {
    ObservationFrame observation = ObservationFrame.read(frame);
    if (observation != null) {
      clocks.observe(observation, timeline.aboutMillis(arrivalMillis));
      sieve.add(observation, arrivalMillis);
    }
    return observation != null;
  }

  private boolean addOther(Frame frame) {
    if (EphemerisLayout.of(frame.type()) == null) {
      counters.leaveOut(Omission.UNKNOWN_TYPE, 1);
      return true;
    }
    EphemerisFields fields = EphemerisFields.read(frame);
    if (fields == null) {
      return false;
    }
    int channel = EphemerisDecoder.channel(fields);
    if (channel != Signal.NO_CHANNEL) {
      rows.learnChannel(EphemerisDecoder.satellite(fields), channel);
    }
    Ephemeris ephemeris = ephemerides.decode(fields, timeline.aboutMillis(arrivalMillis));
    if (ephemeris == null || timeline.isOffClock()) {
      counters.leaveOut(Omission.UNUSABLE_EPHEMERIS, 1);
    } else if (distinct.isNew(ephemeris)) {
      out.accept(ephemeris);
    }
    return true;
  }

  private void emitEpoch(EpochFrames frames, long timeMillis) {
    List<ObservationFrame> own = sources.sort(frames);
    secondSource.epoch(timeMillis);
    station.beforeEpoch(timeMillis, own, secondSource.isSuspected(), secondSource.evidence());
    out.accept(epochs.decode(own, timeMillis, frames.arrivalMillis()));
  }
}
