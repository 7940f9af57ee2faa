package io.epochwatch.qc.count.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's health, cumulative counts and current values, as the processor publishes them on
 * {@code gnss.status}. The metrics, the API and the alerts are all derived from it. Each
 * component's name is its name in JSON. Null means "not known", and times are UTC in ISO 8601.
 *
 * @param updatedMillis the ingester's clock at the last heartbeat, in Unix milliseconds; zero
 *     without one. A status that is not renewed means that the pipeline has stopped.
 * @param broadcast null unless a stream has sent its position
 * @param expected null if the operator expects nothing of the station
 * @param latencySeconds of the last epoch; null for a recording
 * @param ionosphere null while ROTI is not known
 * @param cn0NotDbHz whether the receiver reports signal strength in its own units, which are left
 *     out
 */
public record StationStatus(
    int schema,
    String station,
    boolean simulated,
    long updatedMillis,
    HealthStatus health,
    LinkStatus link,
    Equipment equipment,
    @Nullable Place place,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Broadcast broadcast,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ExpectedStatus expected,
    @Nullable String lastEpoch,
    @Nullable Double intervalSeconds,
    @Nullable Double latencySeconds,
    @Nullable IonosphereStatus ionosphere,
    boolean cn0NotDbHz,
    Totals totals,
    List<SystemStatus> systems,
    List<SatelliteStatus> satellites) {

  /** The value of {@code schema}. Fields may be added under the same number. */
  public static final int SCHEMA = 1;

  /** The same status with another list of satellites. */
  public StationStatus withSatellites(List<SatelliteStatus> others) {
    return new StationStatus(
        schema,
        station,
        simulated,
        updatedMillis,
        health,
        link,
        equipment,
        place,
        broadcast,
        expected,
        lastEpoch,
        intervalSeconds,
        latencySeconds,
        ionosphere,
        cn0NotDbHz,
        totals,
        systems,
        others);
  }

  /** Null while it is not known. */
  public @Nullable Double rotiTecuPerMinute() {
    return ionosphere == null ? null : ionosphere.rotiTecuPerMinute();
  }

  /**
   * {@code state} is a {@code HealthState.key()}. {@code recurring} has the problems that keep
   * coming back, present or not, and is null if there are none.
   */
  public record HealthStatus(
      String state,
      @Nullable String since,
      List<ProblemStatus> problems,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<ProblemStatus> recurring) {}

  /** {@code cause} is a {@code Cause.key()}. */
  public record ProblemStatus(
      String cause,
      String subject,
      String text,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer azimuthDegrees) {}

  /** {@code level} is an {@code IonosphereChange.Level.key()}. */
  public record IonosphereStatus(String level, double rotiTecuPerMinute) {}

  /** {@code state} is a {@code LinkState.key()}; {@code counts} are cumulative. */
  public record LinkStatus(
      String state, String detail, String caster, double silentSeconds, StreamCounts counts) {}

  /**
   * The receiver and antenna as the station declares them. A field is empty if the station has not
   * sent it.
   */
  public record Equipment(
      String receiverType,
      String receiverFirmware,
      String receiverSerial,
      String antennaType,
      String antennaSerial) {}

  /**
   * Where the station is.
   *
   * @param offsetMeters from the declared position to the code position, smoothed over minutes
   */
  public record Place(
      double latitudeDegrees,
      double longitudeDegrees,
      double heightMeters,
      @Nullable Enu offsetMeters) {}

  /**
   * The antenna reference point as a stream gives it to rovers, in message 1005 or 1006.
   *
   * @param heightMeters above the ellipsoid
   * @param antennaHeightMeters above the marker; zero unless a 1006 gives it
   * @param stationId of the observation messages
   */
  public record Broadcast(
      Vector3 ecefMeters,
      double latitudeDegrees,
      double longitudeDegrees,
      double heightMeters,
      double antennaHeightMeters,
      int stationId) {}

  /** {@code droppedEpochs} are the pipeline's loss and are not among {@code missedEpochs}. */
  public record Totals(
      long epochs,
      long missedEpochs,
      long gaps,
      long clockJumps,
      long displacements,
      long staleEpochs,
      long droppedEpochs,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) long frozenEpochs) {}

  /**
   * One system. All but {@code satellites} and {@code completeness} are cumulative.
   *
   * @param observations satellite-epochs
   * @param expectedSignals signal-epochs that were due above the mask
   * @param observedSignals those of them that came
   * @param completeness their ratio over about the last quarter of an hour
   */
  public record SystemStatus(
      String system,
      int satellites,
      long epochs,
      long usableEpochs,
      long observations,
      long slips,
      long flaggedSlips,
      long detectedSlips,
      long expectedSignals,
      long observedSignals,
      @Nullable Double completeness,
      List<SignalStatus> signals) {}

  /** One signal at the last epoch: means over the satellites not known to be below the mask. */
  public record SignalStatus(
      String signal,
      int satellites,
      @Nullable Double cn0DbHz,
      @Nullable Double shortMultipathMeters,
      @Nullable Double longMultipathMeters) {}

  /**
   * One satellite at the last epoch.
   *
   * @param cn0DbHz of its strongest signal
   * @param multipathMeters of its first code, in the short window
   */
  public record SatelliteStatus(
      String satellite,
      @Nullable Double azimuthDegrees,
      @Nullable Double elevationDegrees,
      @Nullable Double cn0DbHz,
      @Nullable Double multipathMeters) {}
}
