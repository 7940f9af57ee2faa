/** The symptoms of an antenna that has moved, and of a position that is not the antenna's. */
@NullMarked
package io.epochwatch.qc.health.place;

import org.jspecify.annotations.NullMarked;
