/** Where the station's own codes say that it is, and which position the other checks use. */
@NullMarked
package io.epochwatch.qc.measure.position;

import org.jspecify.annotations.NullMarked;
