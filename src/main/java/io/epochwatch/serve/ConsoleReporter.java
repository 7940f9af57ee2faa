package io.epochwatch.serve;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.PublishedEvent;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Prints one readable line for each change of a station's state, and of an incident. */
public final class ConsoleReporter {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final PrintWriter out;
  private final boolean alsoTrifles;

  /**
   * @param alsoTrifles whether gaps and clock jumps are told too
   */
  public ConsoleReporter(PrintWriter out, boolean alsoTrifles) {
    this.out = out;
    this.alsoTrifles = alsoTrifles;
  }

  public void tell(byte[] json) {
    PublishedEvent event = PublishedEvent.read(json);
    if (event == null || event.finding() == null) {
      return;
    }
    Finding finding = event.finding();
    boolean trifle = finding instanceof Gap || finding instanceof ClockJump;
    String text = trifle && !alsoTrifles ? "" : finding.describe();
    if (!text.isEmpty()) {
      print(event.time(), event.station(), text);
    }
  }

  /** Tells of an incident's beginning and end. Its stations tell of themselves in between. */
  public void tell(Incident incident) {
    if (incident.state() != IncidentState.CHANGED) {
      print(incident.time(), "INCIDENT", incident.title() + ": " + incident.text());
    }
  }

  private void print(Instant time, String who, String text) {
    out.println(Text.printable("%s  %-12s  %s".formatted(TIME.format(time), who, text)));
  }
}
