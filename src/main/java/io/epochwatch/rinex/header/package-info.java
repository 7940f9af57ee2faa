/**
 * Parses the header of a RINEX observation file: the station, its equipment and the observation
 * types.
 */
@NullMarked
package io.epochwatch.rinex.header;

import org.jspecify.annotations.NullMarked;
