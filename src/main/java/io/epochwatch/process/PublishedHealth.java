package io.epochwatch.process;

import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.state.State;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A station's health as its last health event stated it. It is stored beside the engine's state, so
 * that the processor can publish a correction if a restored or restarted engine disagrees with it.
 *
 * @param problems the cause and subject of each problem, sorted
 * @param millis the station's health events so far are dated no later than this, in Unix
 *     milliseconds
 */
record PublishedHealth(String state, List<String> problems, long millis) {
  static PublishedHealth of(StationStatus status, long notBeforeMillis) {
    return new PublishedHealth(
        status.health().state(),
        status.health().problems().stream()
            .map(problem -> problem.cause() + " " + problem.subject())
            .sorted()
            .toList(),
        Stream.of(status.lastEpoch(), status.health().since())
            .filter(Objects::nonNull)
            .mapToLong(time -> Instant.parse(time).toEpochMilli())
            .reduce(notBeforeMillis, Math::max));
  }

  static PublishedHealth fromBytes(byte[] bytes) {
    PublishedHealth[] read = {new PublishedHealth("", List.of(), 0)};
    State.restore(bytes, state -> read[0] = read[0].transfer(state));
    return read[0];
  }

  byte[] toBytes() {
    return State.save(this::transfer);
  }

  boolean isSameAs(PublishedHealth other) {
    return state.equals(other.state) && problems.equals(other.problems);
  }

  private PublishedHealth transfer(State stored) {
    return new PublishedHealth(
        stored.of(state), stored.list(problems, "", State::of), stored.of(millis));
  }
}
