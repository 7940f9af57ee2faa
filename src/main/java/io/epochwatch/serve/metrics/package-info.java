/** What Prometheus scrapes. */
@NullMarked
package io.epochwatch.serve.metrics;

import org.jspecify.annotations.NullMarked;
