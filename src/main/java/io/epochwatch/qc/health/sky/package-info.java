/** What a station normally receives from each direction. */
@NullMarked
package io.epochwatch.qc.health.sky;

import org.jspecify.annotations.NullMarked;
