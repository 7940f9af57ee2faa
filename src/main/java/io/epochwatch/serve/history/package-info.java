/** A month of every station, hour by hour, and its sums over any span. */
@NullMarked
package io.epochwatch.serve.history;

import org.jspecify.annotations.NullMarked;
