/** Notices the millisecond resets of a receiver's clock. */
@NullMarked
package io.epochwatch.qc.measure.clock;

import org.jspecify.annotations.NullMarked;
