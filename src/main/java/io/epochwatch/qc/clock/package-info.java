/** Notices the millisecond resets of a receiver's clock. */
@NullMarked
package io.epochwatch.qc.clock;

import org.jspecify.annotations.NullMarked;
