package io.epochwatch.serve.alert;

import java.util.List;

/**
 * An alert's condition, met at one look.
 *
 * @param stations that it concerns, which decide who hears of it
 * @param ageMillis how long it is known to have lasted before it could be seen
 */
record ActiveCondition(Alert alert, AlertDetails facts, List<String> stations, long ageMillis) {
  ActiveCondition(Alert alert, AlertDetails facts, List<String> stations) {
    this(alert, facts, stations, 0);
  }
}
