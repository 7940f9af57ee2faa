package io.epochwatch.serve.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.qc.incident.Incident;
import io.epochwatch.qc.incident.IncidentJson;
import io.epochwatch.serve.http.Request;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Incidents;
import io.epochwatch.serve.network.LoggedEvent;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers the routes of docs/api.md. */
public final class Api {
  private static final int DEFAULT_EVENTS = 100;
  private static final int MAX_EVENTS = 1000;
  private static final ObjectMapper JSON = new ObjectMapper();

  @FunctionalInterface
  private interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  private final Network network;
  private final BooleanSupplier ready;

  public Api(Network network, BooleanSupplier ready) {
    this.network = network;
    this.ready = ready;
  }

  public Response answer(Request request) {
    List<String> path = request.path();
    if (path.equals(List.of("api", "v1", "stations"))) {
      return ok(json -> StationJson.network(json, network.stations(), network.incidents()));
    } else if (path.equals(List.of("api", "v1", "incidents"))) {
      return ok(json -> incidents(json, network.incidents()));
    } else if (path.equals(List.of("api", "v1", "events"))) {
      return events(null, request);
    } else if (path.size() > 3 && path.subList(1, 3).equals(List.of("v1", "stations"))) {
      return station(path.get(3), path.subList(4, path.size()), request);
    }
    return noSuchRoute();
  }

  private Response station(String name, List<String> rest, Request request) {
    StationView view = network.station(name);
    if (view == null) {
      return error(404, "no such station: " + name);
    }
    return switch (String.join("/", rest)) {
      case "" -> ok(json -> StationJson.station(json, view, network.incidents()));
      case "trends" -> ok(json -> StationJson.trends(json, name, network.trend(name)));
      case "events" -> events(name, request);
      default -> noSuchRoute();
    };
  }

  private static void incidents(JsonGenerator json, Incidents incidents) throws IOException {
    json.writeBooleanField("current", incidents.isCurrent());
    json.writeArrayFieldStart("incidents");
    for (List<Incident> some : List.of(incidents.open(), incidents.closed())) {
      for (Incident incident : some) {
        json.writeStartObject();
        IncidentJson.writeFields(json, incident);
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private Response events(@Nullable String station, Request request) {
    for (String name : request.parameters().keySet()) {
      if (!name.equals("type") && !name.equals("limit")) {
        return error(400, "unknown parameter " + name + ": there are type and limit");
      }
    }
    List<String> limits = request.parameters().getOrDefault("limit", List.of("" + DEFAULT_EVENTS));
    int limit = limits.get(0).matches("\\d{1,4}") ? Integer.parseInt(limits.get(0)) : 0;
    if (limit < 1 || limit > MAX_EVENTS) {
      return error(400, "limit must be a whole number from 1 to " + MAX_EVENTS);
    }
    Set<String> types =
        request.parameters().getOrDefault("type", List.of()).stream()
            .flatMap(list -> Arrays.stream(list.split(",")))
            .collect(Collectors.toSet());
    List<LoggedEvent> events =
        network.events(station, type -> types.isEmpty() || types.contains(type), limit);
    return ok(
        json -> {
          json.writeArrayFieldStart("events");
          for (LoggedEvent event : events) {
            json.writeRawValue(event.json());
          }
          json.writeEndArray();
        });
  }

  private Response ok(Fields fields) {
    return object(
        200,
        json -> {
          json.writeStringField("time", Instant.ofEpochMilli(network.nowMillis()).toString());
          json.writeBooleanField("ready", ready.getAsBoolean());
          fields.write(json);
        });
  }

  private static Response noSuchRoute() {
    return error(404, "no such route: start at /api/v1/stations or /api/v1/events");
  }

  private static Response error(int status, String message) {
    return object(status, json -> json.writeStringField("error", message));
  }

  private static Response object(int status, Fields fields) {
    return new Response(
        status,
        "application/json",
        out -> {
          try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            fields.write(json);
            json.writeEndObject();
          }
        });
  }
}
