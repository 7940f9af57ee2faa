/**
 * The serve role. It reads the stations' statuses, events and incidents from Kafka, and offers them
 * as Prometheus metrics, a JSON API, a status page and notifications.
 */
@NullMarked
package io.epochwatch.serve;

import org.jspecify.annotations.NullMarked;
