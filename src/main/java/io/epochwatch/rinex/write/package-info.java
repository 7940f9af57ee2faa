/** Writes RINEX 3 observation and navigation files, for the {@code convert} command. */
@NullMarked
package io.epochwatch.rinex.write;

import org.jspecify.annotations.NullMarked;
