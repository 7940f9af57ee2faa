/** Builds a station's status, the cumulative counts and current values on {@code gnss.status}. */
@NullMarked
package io.epochwatch.qc.count.status;

import org.jspecify.annotations.NullMarked;
