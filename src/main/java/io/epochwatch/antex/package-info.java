/** Reads the calibrations of receiver antennas from ANTEX files, and finds a station's. */
@NullMarked
package io.epochwatch.antex;

import org.jspecify.annotations.NullMarked;
