/** The learnt interval, gaps and steps of time. */
@NullMarked
package io.epochwatch.qc.timing;

import org.jspecify.annotations.NullMarked;
