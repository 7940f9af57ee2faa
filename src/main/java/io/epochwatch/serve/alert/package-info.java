/**
 * The alert rules without Prometheus: what fires, and who has yet to hear of it. No Kafka, socket
 * or wall clock.
 */
@NullMarked
package io.epochwatch.serve.alert;

import org.jspecify.annotations.NullMarked;
