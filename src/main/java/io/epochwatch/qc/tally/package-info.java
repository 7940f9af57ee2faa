/** Counts and means over an hour, a day and a station's whole life. */
@NullMarked
package io.epochwatch.qc.tally;

import org.jspecify.annotations.NullMarked;
