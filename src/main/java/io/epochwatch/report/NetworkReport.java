package io.epochwatch.report;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.text.Text;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * The incidents that {@code check} found by comparing several stations, such as interference or a
 * solar radio burst. They come first in every output.
 *
 * @param stations the number of stations that had data at the same time as two others
 * @param windows the number of 30 s windows in which stations were compared
 * @param events every change of every incident, in order. Each incident's last event closes it.
 */
public record NetworkReport(int stations, long windows, List<Incident> events) {
  /**
   * The terminal and the page name at most this many stations of an incident. The JSON has them
   * all.
   */
  private static final int MOST_NAMES = 40;

  /** Each incident's closing event, in the order in which they began. */
  public List<Incident> incidents() {
    return events.stream()
        .filter(event -> !event.isOpen())
        .sorted(Comparator.comparing(Incident::since))
        .toList();
  }

  public String title() {
    int count = incidents().size();
    return count == 0 ? "No incidents" : Text.count(count, "incident");
  }

  /** Says how many stations were compared, and for how long. */
  public String basis() {
    return Text.count(stations, "station")
        + " were compared at "
        + Text.count(windows, "half minute");
  }

  /** When it began, in GPS time like all times of a report. */
  public static String start(Incident incident) {
    long seconds = Duration.between(incident.time(), incident.since()).toSeconds();
    return Text.time(incident.gpsTime().plusSeconds((double) seconds));
  }

  public static String names(Incident incident) {
    List<String> all = incident.stations();
    String first = String.join(", ", all.subList(0, Math.min(MOST_NAMES, all.size())));
    return all.size() > MOST_NAMES
        ? first + " and " + Text.count(all.size() - MOST_NAMES) + " more"
        : first;
  }

  /** The value of {@code incidents} in the JSON report. */
  String toJson() {
    return JsonReport.render(
        json -> {
          json.writeStartArray();
          for (Incident incident : incidents()) {
            json.writeStartObject();
            IncidentJson.writeFields(json, incident);
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }
}
