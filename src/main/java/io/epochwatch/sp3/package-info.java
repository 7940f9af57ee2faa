/** Reads SP3 precise orbit files, and interpolates their positions into ephemerides. */
@NullMarked
package io.epochwatch.sp3;

import org.jspecify.annotations.NullMarked;
