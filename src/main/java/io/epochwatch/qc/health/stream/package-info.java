/** The health checks of whether an RTK rover can use a stream. */
@NullMarked
package io.epochwatch.qc.health.stream;

import org.jspecify.annotations.NullMarked;
