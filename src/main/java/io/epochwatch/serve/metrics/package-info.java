/** The Prometheus metrics that every process exports at {@code /metrics}. */
@NullMarked
package io.epochwatch.serve.metrics;

import org.jspecify.annotations.NullMarked;
