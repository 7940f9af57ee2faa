package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.text.Keyed;
import java.io.IOException;

/**
 * The event that holds a station's quality statistics for an hour or a day of GPS time that has
 * ended. Its time is that of the period's last epoch.
 *
 * @param expectedEpochs the epochs due in the whole period
 * @param epochsBeforeStart those of them that were due before the station's very first epoch
 */
public record Summary(
    GpsTime time,
    Period period,
    GpsTime start,
    long expectedEpochs,
    long epochsBeforeStart,
    double intervalSeconds,
    double elevationMaskDegrees,
    Tally tally)
    implements Finding {

  /** The length of a summary. */
  public enum Period implements Keyed {
    HOUR(GpsTime.NANOS_PER_DAY / 24),
    DAY(GpsTime.NANOS_PER_DAY);

    private final long nanos;

    Period(long nanos) {
      this.nanos = nanos;
    }

    public GpsTime startOf(GpsTime time) {
      return new GpsTime(time.nanos() - Math.floorMod(time.nanos(), nanos));
    }

    public GpsTime endOf(GpsTime time) {
      return new GpsTime(startOf(time).nanos() + nanos);
    }
  }

  @Override
  public EventType type() {
    return EventType.SUMMARY;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    SummaryJson.write(json, this);
  }
}
