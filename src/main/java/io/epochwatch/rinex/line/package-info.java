/** The lines of a RINEX file: their columns, numbers and dates, and their faults. */
@NullMarked
package io.epochwatch.rinex.line;

import org.jspecify.annotations.NullMarked;
