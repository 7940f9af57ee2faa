/** A station's cumulative counts and current values, as published on gnss.status. */
@NullMarked
package io.epochwatch.qc.count.status;

import org.jspecify.annotations.NullMarked;
