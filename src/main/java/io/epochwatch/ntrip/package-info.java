/** The client side of NTRIP 1 and 2 and of raw TCP streams. */
@NullMarked
package io.epochwatch.ntrip;

import org.jspecify.annotations.NullMarked;
