package io.epochwatch.serve.alert;

import java.util.List;

/**
 * An alert whose condition is true at one evaluation of the rules. {@link AlertEngine} fires the
 * alert once the condition has stayed true for the rule's hold time.
 *
 * @param stations the affected stations, which decide which webhooks and mailboxes get the alert
 * @param ageMillis how long the trouble had already lasted when the condition became true
 */
record ActiveCondition(Alert alert, AlertDetails details, List<String> stations, long ageMillis) {
  ActiveCondition(Alert alert, AlertDetails details, List<String> stations) {
    this(alert, details, stations, 0);
  }
}
