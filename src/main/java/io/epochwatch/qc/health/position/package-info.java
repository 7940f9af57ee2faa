/** The symptoms of an antenna that has moved, and of a position that is not the antenna's. */
@NullMarked
package io.epochwatch.qc.health.position;

import org.jspecify.annotations.NullMarked;
