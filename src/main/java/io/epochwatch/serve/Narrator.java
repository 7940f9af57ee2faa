package io.epochwatch.serve;

import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.PublishedEvent;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Prints one readable line for each change of a station's state. */
public final class Narrator {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final PrintWriter out;
  private final boolean alsoIncidents;

  /**
   * @param alsoIncidents whether gaps and clock jumps are told too
   */
  public Narrator(PrintWriter out, boolean alsoIncidents) {
    this.out = out;
    this.alsoIncidents = alsoIncidents;
  }

  public void tell(byte[] json) {
    PublishedEvent event = PublishedEvent.read(json);
    if (event == null || event.finding() == null) {
      return;
    }
    Finding finding = event.finding();
    boolean incident = finding instanceof Gap || finding instanceof ClockJump;
    String text = incident && !alsoIncidents ? "" : finding.describe();
    if (!text.isEmpty()) {
      String time = TIME.format(event.time());
      out.println(Text.printable("%s  %-12s  %s".formatted(time, event.station(), text)));
    }
  }
}
