/** Monitors the Kafka cluster for deleted topics, consumer lag and stalled partitions. */
@NullMarked
package io.epochwatch.kafka.monitoring;

import org.jspecify.annotations.NullMarked;
