/** Whether a station has become worse than its own normal, and why. */
@NullMarked
package io.epochwatch.qc.health;

import org.jspecify.annotations.NullMarked;
