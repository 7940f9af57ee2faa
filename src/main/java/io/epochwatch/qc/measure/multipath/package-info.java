/** Code multipath in a short and a long window. */
@NullMarked
package io.epochwatch.qc.measure.multipath;

import org.jspecify.annotations.NullMarked;
