/**
 * The alert rules in Java, for installations without Prometheus. This package decides which alerts
 * fire and which notifications are pending. It uses no Kafka, socket or wall clock.
 */
@NullMarked
package io.epochwatch.serve.alert;

import org.jspecify.annotations.NullMarked;
