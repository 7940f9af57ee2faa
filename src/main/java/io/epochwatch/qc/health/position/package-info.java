/** The health checks for an antenna that has moved and for a wrong declared position. */
@NullMarked
package io.epochwatch.qc.health.position;

import org.jspecify.annotations.NullMarked;
