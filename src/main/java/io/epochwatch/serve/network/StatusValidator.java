package io.epochwatch.serve.network;

import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.Equipment;
import io.epochwatch.qc.count.status.StationStatus.LinkStatus;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a status read from Kafka has all its required fields. One status with a null in it
 * would otherwise make the metrics scrape fail for all stations.
 */
final class StatusValidator {
  private StatusValidator() {}

  /** Throws {@link IllegalArgumentException} with what is wrong. */
  static void require(String key, StationStatus status) {
    if (!status.station().equals(key)) {
      throw new IllegalArgumentException("the status is of another station than its key");
    }
    LinkStatus link = status.link();
    Equipment equipment = status.equipment();
    present("link", link.state(), link.caster(), link.counts());
    present(
        "equipment",
        equipment.receiverType(),
        equipment.receiverFirmware(),
        equipment.antennaType());
    present("health", status.health().state(), status.health().problems());
    List<ProblemStatus> problems = new ArrayList<>(status.health().problems());
    problems.addAll(Objects.requireNonNullElse(status.health().recurring(), List.of()));
    for (ProblemStatus problem : problems) {
      present("problem", problem.cause(), problem.subject(), problem.text());
    }
    for (SystemStatus system : status.systems()) {
      present("system", system.system(), system.signals());
      for (SignalStatus signal : system.signals()) {
        present("signal", signal.signal());
      }
    }
    status.satellites().forEach(satellite -> present("satellite", satellite.satellite()));
    if (status.expected() != null) {
      present("expectation", status.expected().notes());
    }
    time(status.health().since());
    time(status.lastEpoch());
  }

  private static void present(String part, @Nullable Object... fields) {
    for (Object field : fields) {
      if (field == null) {
        throw new IllegalArgumentException("the status has an incomplete " + part);
      }
    }
  }

  private static void time(@Nullable String text) {
    try {
      if (text != null) {
        Instant.parse(text);
      }
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("the status has a time that is not ISO 8601", e);
    }
  }
}
