package io.epochwatch.serve;

import com.fasterxml.jackson.databind.node.TextNode;
import io.epochwatch.events.ClockJumpEvent;
import io.epochwatch.events.DisplacementEvent;
import io.epochwatch.events.GapEvent;
import io.epochwatch.events.HealthEvent;
import io.epochwatch.events.IonosphereEvent;
import io.epochwatch.events.JsonConstant;
import io.epochwatch.events.LinkEvent;
import io.epochwatch.events.MetadataEvent;
import io.epochwatch.events.StationEvent;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Text;
import java.util.stream.Collectors;

/** Puts a station's event into the words that {@link ConsoleReporter} prints. */
final class EventText {
  private EventText() {}

  /** Returns an empty text for slips and summaries, which are too frequent to print. */
  static String of(StationEvent event) {
    if (event instanceof HealthEvent health) {
      return withReason(
          words(health.state()),
          health.problems().stream()
              .map(HealthEvent.Problem::text)
              .collect(Collectors.joining("; ")));
    } else if (event instanceof LinkEvent link) {
      return withReason("link " + words(link.state()), link.detail());
    } else if (event instanceof IonosphereEvent ionosphere) {
      Double roti = ionosphere.rotiTecuPerMinute();
      return withReason(
          "ionosphere " + words(ionosphere.level()),
          roti == null ? "" : "ROTI " + Decimals.fixed(roti, 2) + " TECU/min");
    } else if (event instanceof DisplacementEvent moved) {
      return "antenna moved %s m east, %s m north, %s m up"
          .formatted(
              meters(moved.eastMeters()), meters(moved.northMeters()), meters(moved.upMeters()));
    } else if (event instanceof MetadataEvent metadata) {
      return metadata.changes().entrySet().stream()
          .map(field -> change(field.getKey(), field.getValue()))
          .collect(Collectors.joining("; ", "changed: ", ""));
    } else if (event instanceof GapEvent gap) {
      return "gap of " + Text.duration(gap.seconds());
    } else if (event instanceof ClockJumpEvent jump) {
      return "clock jump of " + jump.milliseconds() + " ms";
    }
    return "";
  }

  private static String withReason(String what, String reason) {
    return reason.isEmpty() ? what : what + ": " + reason;
  }

  private static String words(JsonConstant constant) {
    return constant.jsonName().replace('_', ' ');
  }

  private static String meters(double value) {
    return Decimals.fixed(Decimals.round(value, 2), 2);
  }

  private static String change(String field, MetadataEvent.Change change) {
    return field + " from " + new TextNode(change.from()) + " to " + new TextNode(change.to());
  }
}
