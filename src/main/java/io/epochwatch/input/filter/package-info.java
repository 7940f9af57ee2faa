/**
 * Filters for records read from files. Some apply the user's time span, interval and systems. The
 * others remove faults of RINEX files, such as outlying dates, repeated spans and mislabelled
 * columns.
 */
@NullMarked
package io.epochwatch.input.filter;

import org.jspecify.annotations.NullMarked;
