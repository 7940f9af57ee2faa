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
import io.epochwatch.rtcm.epoch.SecondSourceFilter;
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
import io.epochwatch.rtcm.observation.ObservationCollector;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.rtcm.rover.RoverCheck;
import io.epochwatch.station.Omission;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;
import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one station's RTCM 3 byte stream, live or recorded, into station records: one {@link
 * Epoch} per time tag, each distinct {@link Ephemeris} once, and {@link StationMetadata} and {@link
 * StreamDiagnostics} whenever they change. The records do not depend on how the bytes are split
 * into buffers. Keep one decoder across reconnects, and use it from one thread at a time.
 *
 * <p>An observation message passes through these stages:
 *
 * <ol>
 *   <li>{@link FrameScanner} finds the frame and checks its CRC.
 *   <li>{@link TimeTagFilter} drops it if its time tag disagrees with the other satellite systems'.
 *   <li>{@link EpochAssembler} groups the frames that share a time tag.
 *   <li>{@link EpochDating} gives the group its full date, and drops repeats and outliers in time.
 *   <li>{@link SecondSourceFilter} drops the frames of a second receiver.
 *   <li>{@link EpochDecoder} decodes the observations.
 *   <li>{@link RoverCheck} judges whether a rover could use them.
 * </ol>
 */
public final class RtcmDecoder {
  private final Consumer<StationRecord> out;
  private final boolean live;
  private final LeapSeconds leap;
  private final Counters counters = new Counters();
  private final FrameScanner scanner = new FrameScanner((frame, end) -> onFrame(frame), counters);
  private final ObservationCollector rows = new ObservationCollector();
  private final EpochDecoder epochs = new EpochDecoder(rows, counters);
  private final StationMessageTracker station;
  private final RoverCheck rover;
  private final DistinctEphemerides distinct = new DistinctEphemerides();
  private final EphemerisDecoder ephemerides;
  private final SystemClocks clocks;
  private final EpochDating dating;
  private final TimeTagFilter tagFilter;
  private final SecondSourceDetector secondSource = new SecondSourceDetector();
  private final SecondSourceFilter sources = new SecondSourceFilter(counters, secondSource);

  /** Null once a valid RTCM 3 frame has come. */
  private @Nullable Rtcm2Detector rtcm2 = new Rtcm2Detector();

  /** Null once a recording's date is known, or if the date does not come from the messages. */
  private @Nullable WeekFinder weekFinder;

  private long arrivalMillis = Epoch.NO_ARRIVAL;

  public RtcmDecoder(WeekSource week, LeapSeconds leap, Consumer<StationRecord> out) {
    this.out = out;
    this.leap = leap;
    station = new StationMessageTracker(out);
    live = week instanceof WeekSource.FromArrival;
    rover = new RoverCheck(live);
    ephemerides = new EphemerisDecoder(leap);
    clocks = new SystemClocks(leap);
    dating = new EpochDating(leap, counters, this::emitEpoch);
    tagFilter =
        new TimeTagFilter(
            clocks, counters, secondSource, new EpochAssembler(dating, clocks, counters), live);
    if (week instanceof WeekSource.OnDate onDate) {
      dating.startNear(Millis.of(GpsTime.of(onDate.date().atTime(LocalTime.NOON))));
    } else if (!live) {
      weekFinder = new WeekFinder(leap);
    }
  }

  /**
   * Supplies a GLONASS frequency channel from outside the stream, such as a navigation file. A
   * channel that the stream itself sends takes precedence.
   */
  public void assumeChannel(Satellite glonass, int channel) {
    rows.assumeChannel(glonass, channel);
  }

  /**
   * Consumes the remaining bytes of a buffer.
   *
   * @param arrivalMillis Unix milliseconds; used only with {@link WeekSource#fromArrival}
   * @throws BadInputException if too much of a recording has come with no message that has a date
   */
  public void accept(ByteBuffer bytes, long arrivalMillis) {
    if (live && arrivalMillis == Epoch.NO_ARRIVAL) {
      throw new IllegalArgumentException("a live stream needs arrival times");
    }
    this.arrivalMillis = live ? arrivalMillis : Epoch.NO_ARRIVAL;
    if (rtcm2 != null) {
      rtcm2.scan(bytes);
    }
    scanner.accept(bytes);
  }

  /**
   * Emits the records that are waiting for further bytes. Call it after a disconnect or when the
   * stream pauses. A recording whose date is still unknown stays buffered.
   */
  public void flush() {
    scanner.flush();
    tagFilter.flush();
    dating.flush();
    station.emitMetadata(secondSource.isSuspected());
  }

  /**
   * Emits all that is left at the end of the data.
   *
   * @throws BadInputException if no message of a recording has given its date
   */
  public void finish() {
    scanner.finish();
    if (weekFinder != null) {
      decodeBuffered(weekFinder);
    }
    flush();
    station.finish(secondSource.isSuspected());
    dating.dropUnconfirmed();
  }

  /** Returns the counts since the last call, with the notices that apply now. */
  public StreamCounts takeCounts() {
    List<String> notices = new ArrayList<>();
    epochs.addNotices(notices);
    clocks.addNotices(notices);
    tagFilter.addNotices(notices);
    if (rtcm2 != null && rtcm2.isRecognised()) {
      notices.add(StreamContent.RTCM_2);
    }
    dating.addNotices(notices);
    station.addNotices(notices);
    rover.addNotices(notices);
    return counters.take(notices, station.rates());
  }

  private void onFrame(Frame frame) {
    rtcm2 = null;
    if (frame.type() != Frame.NO_TYPE) {
      counters.countMessage(frame.type());
    }
    if (weekFinder == null) {
      decode(frame);
    } else if (weekFinder.buffer(frame)) {
      decodeBuffered(weekFinder);
    }
  }

  private void decodeBuffered(WeekFinder finder) {
    dating.startNear(finder.estimateStartMillis());
    if (finder.isWeekInDoubt()) {
      dating.doubtWeek();
    }
    weekFinder = null;
    finder.bufferedFrames().forEach(this::decode);
  }

  private void decode(Frame frame) {
    int type = frame.type();
    station.count(frame);
    boolean wellFormed =
        switch (type) {
          case StationMessages.POSITION, StationMessages.POSITION_AND_HEIGHT -> addPosition(frame);
          case StationMessages.ANTENNA,
              StationMessages.ANTENNA_AND_SERIAL,
              StationMessages.EQUIPMENT ->
              station.addEquipment(frame);
          case StationMessages.SYSTEM_PARAMETERS -> station.addDate(frame, leap);
          case StationMessages.TEXT -> StationMessages.unixMillis(frame).isPresent();
          case StationMessages.GLONASS_BIASES -> StationMessages.hasGlonassBiases(frame);
          default -> ObservationFrame.isObservation(type) ? addObservation(frame) : addOther(frame);
        };
    if (!wellFormed) {
      counters.leaveOut(Omission.MALFORMED, 1);
    }
  }

  private boolean addPosition(Frame frame) {
    boolean wellFormed = station.addPosition(frame);
    if (wellFormed) {
      rover.addPosition(frame);
    }
    return wellFormed;
  }

  private boolean addObservation(Frame frame) {
    ObservationFrame observation = ObservationFrame.read(frame);
    if (observation != null) {
      rover.addObservation(observation);
      clocks.observe(observation, dating.aboutMillis(arrivalMillis));
      tagFilter.add(observation, arrivalMillis);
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
      rover.addChannel(EphemerisDecoder.satellite(fields), channel);
    }
    Ephemeris ephemeris = ephemerides.decode(fields, dating.aboutMillis(arrivalMillis));
    if (ephemeris == null || dating.isOffClock()) {
      counters.leaveOut(Omission.UNUSABLE_EPHEMERIS, 1);
    } else if (distinct.isNew(ephemeris)) {
      out.accept(ephemeris);
    }
    return true;
  }

  private void emitEpoch(EpochFrames frames, long timeMillis) {
    List<ObservationFrame> own = sources.filter(frames);
    secondSource.endEpoch(timeMillis);
    Epoch epoch = epochs.decode(own, timeMillis, frames.arrivalMillis());
    RoverVerdict verdict = rover.addEpoch(own, epoch, rows.zeroLockSystems());
    station.beforeEpoch(
        timeMillis, own, secondSource.isSuspected(), secondSource.evidence(), verdict);
    out.accept(epoch);
  }
}
