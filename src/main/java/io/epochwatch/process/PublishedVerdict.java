package io.epochwatch.process;

import io.epochwatch.qc.state.State;
import io.epochwatch.qc.status.StationStatus;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What consumers were last told of a station's health.
 *
 * @param problems the cause and subject of each, sorted
 * @param millis no health event of the station so far is dated later, in Unix milliseconds
 */
record PublishedVerdict(String state, List<String> problems, long millis) {
  static PublishedVerdict of(StationStatus status, long notBeforeMillis) {
    return new PublishedVerdict(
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

  static PublishedVerdict fromBytes(byte[] bytes) {
    PublishedVerdict[] read = {new PublishedVerdict("", List.of(), 0)};
    State.restore(bytes, state -> read[0] = read[0].transfer(state));
    return read[0];
  }

  byte[] toBytes() {
    return State.save(this::transfer);
  }

  boolean saysTheSameAs(PublishedVerdict other) {
    return state.equals(other.state) && problems.equals(other.problems);
  }

  private PublishedVerdict transfer(State stored) {
    return new PublishedVerdict(
        stored.of(state), stored.list(problems, "", State::of), stored.of(millis));
  }
}
