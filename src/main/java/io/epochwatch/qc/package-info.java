/** The engine: a deterministic, incremental function of one station's ordered records. */
@NullMarked
package io.epochwatch.qc;

import org.jspecify.annotations.NullMarked;
