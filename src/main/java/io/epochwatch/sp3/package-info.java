/** Precise orbits: reads SP3 files, and joins them into ephemerides. */
@NullMarked
package io.epochwatch.sp3;

import org.jspecify.annotations.NullMarked;
