/** Changes of receiver, antenna and coordinates. */
@NullMarked
package io.epochwatch.qc.measure.metadata;

import org.jspecify.annotations.NullMarked;
