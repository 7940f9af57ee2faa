package io.epochwatch.serve;

import io.epochwatch.events.ClockJumpEvent;
import io.epochwatch.events.GapEvent;
import io.epochwatch.events.GnssEventDeserializer;
import io.epochwatch.events.StationEvent;
import io.epochwatch.kafka.coordinates.PublishedSolution;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * Prints the lines that {@code run} and {@code demo} show in the terminal: one for each change of a
 * station's state or of the verdict on its coordinates, and one when an incident opens or closes.
 */
public final class ConsoleReporter {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final PrintWriter out;
  private final boolean includeMinorEvents;

  /**
   * Creates a reporter. Gaps and clock jumps are printed only if {@code includeMinorEvents} is set.
   */
  public ConsoleReporter(PrintWriter out, boolean includeMinorEvents) {
    this.out = out;
    this.includeMinorEvents = includeMinorEvents;
  }

  public void report(byte[] json) {
    if (!(GnssEventDeserializer.read(json) instanceof StationEvent event)) {
      return;
    }
    boolean minor = event instanceof GapEvent || event instanceof ClockJumpEvent;
    String text = minor && !includeMinorEvents ? "" : EventText.of(event);
    if (!text.isEmpty()) {
      print(event.time(), event.station(), text);
    }
  }

  /** Prints the opening and the closing of an incident. Changes in between are not printed. */
  public void report(Incident incident) {
    if (incident.state() != IncidentState.CHANGED) {
      print(incident.time(), "INCIDENT", incident.title() + ": " + incident.text());
    }
  }

  /** Prints a solution with which a failure of a station's coordinates begins or ends. */
  public void report(PublishedSolution solution) {
    print(
        solution.time(),
        solution.station(),
        "coordinates " + solution.verdict().key() + ": " + solution.text());
  }

  private void print(Instant time, String who, String text) {
    out.println(Text.printable("%s  %-12s  %s".formatted(TIME.format(time), who, text)));
  }
}
