/** Changes of receiver, antenna and coordinates. */
@NullMarked
package io.epochwatch.qc.metadata;

import org.jspecify.annotations.NullMarked;
