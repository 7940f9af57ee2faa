package io.epochwatch.serve.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.util.RawValue;
import io.epochwatch.advice.Runbook;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.http.Request;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Incidents;
import io.epochwatch.serve.network.LoggedEvent;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Routes each request under {@code /api/v1} to its answer: stations, events, incidents or history.
 * docs/reference/api.md describes the routes and their fields.
 */
public final class Api {
  /**
   * The paths that sum a month of every station. Each gets its own thread, so that it delays no
   * other request.
   */
  public static final List<String> SLOW_PATHS = List.of("api/v1/history", "api/v1/history.csv");

  private static final int DEFAULT_EVENTS = 100;
  private static final int MAX_EVENTS = 1000;

  /** The answer of the event routes. Each event is passed on as it was published. */
  private record EventList(List<RawValue> events) {}

  /** The answer of {@code /api/v1/incidents}: the open incidents, then the closed ones. */
  private record IncidentList(
      boolean current,
      @JsonSerialize(contentUsing = IncidentSerializer.class) List<Incident> incidents) {
    static IncidentList of(Incidents all) {
      return new IncidentList(
          all.isCurrent(), Stream.concat(all.open().stream(), all.closed().stream()).toList());
    }
  }

  /**
   * Writes an incident with the fields that its event has on the incident topic, and its advice.
   */
  static final class IncidentSerializer extends JsonSerializer<Incident> {
    @Override
    public void serialize(Incident incident, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      json.writeStartObject();
      IncidentJson.writeFields(json, incident);
      provider.defaultSerializeField(
          "advice", Runbook.ofAlert(AlertRule.ofIncident(incident.kind()).alertName()), json);
      json.writeEndObject();
    }
  }

  private final Network network;
  private final Answers answers;
  private final HistoryApi history;

  public Api(Network network, BooleanSupplier ready) {
    this.network = network;
    answers = new Answers(network, ready);
    history = new HistoryApi(network, answers);
  }

  public Response answer(Request request) {
    List<String> path = request.path();
    if (path.equals(List.of("api", "v1", "stations"))) {
      return answers.ok(StationAnswers.StationList.of(network));
    } else if (path.equals(List.of("api", "v1", "incidents"))) {
      return answers.ok(IncidentList.of(network.incidents()));
    } else if (path.equals(List.of("api", "v1", "events"))) {
      return events(null, request);
    } else if (SLOW_PATHS.contains(String.join("/", path))) {
      return history.network(request, path.get(path.size() - 1).endsWith(".csv"));
    } else if (path.size() > 3 && path.subList(1, 3).equals(List.of("v1", "stations"))) {
      return station(path.get(3), path.subList(4, path.size()), request);
    }
    return noSuchRoute();
  }

  private Response station(String name, List<String> rest, Request request) {
    StationView view = network.station(name);
    String route = String.join("/", rest);
    boolean isKnown = view != null || network.history().stations().contains(name);
    if (isKnown && (route.equals("history") || route.equals("history.csv"))) {
      return history.station(name, request, route.endsWith(".csv"));
    }
    if (view == null) {
      return Answers.error(404, "no such station: " + name);
    }
    return switch (route) {
      case "" -> answers.ok(StationAnswers.Detail.of(view, network));
      case "trends" -> answers.ok(StationAnswers.Trends.of(name, network.trend(name)));
      case "events" -> events(name, request);
      case "coordinates" -> answers.ok(CoordinateAnswer.of(view.status(), network.coordinates()));
      case "sky" -> answers.ok(new StationAnswers.Sky(name, network.history().skyJson(name)));
      default -> noSuchRoute();
    };
  }

  private Response events(@Nullable String station, Request request) {
    for (String name : request.parameters().keySet()) {
      if (!name.equals("type") && !name.equals("limit")) {
        return Answers.error(400, "unknown parameter " + name + ": there are type and limit");
      }
    }
    List<String> limits = request.parameters().getOrDefault("limit", List.of("" + DEFAULT_EVENTS));
    int limit = limits.get(0).matches("\\d{1,4}") ? Integer.parseInt(limits.get(0)) : 0;
    if (limit < 1 || limit > MAX_EVENTS) {
      return Answers.error(400, "limit must be a whole number from 1 to " + MAX_EVENTS);
    }
    Set<String> types =
        request.parameters().getOrDefault("type", List.of()).stream()
            .flatMap(list -> Arrays.stream(list.split(",")))
            .collect(Collectors.toSet());
    List<LoggedEvent> events =
        network.events(station, type -> types.isEmpty() || types.contains(type), limit);
    return answers.ok(
        new EventList(events.stream().map(event -> new RawValue(event.json())).toList()));
  }

  private static Response noSuchRoute() {
    return Answers.error(404, "no such route: start at /api/v1/stations or /api/v1/events");
  }
}
