/** Writers of RINEX 3 observation and navigation files. */
@NullMarked
package io.epochwatch.rinex.write;

import org.jspecify.annotations.NullMarked;
