/** The vocabulary: time, satellites, signals, and the records that describe one station. */
@NullMarked
package io.epochwatch.gnss;

import org.jspecify.annotations.NullMarked;
