/** The header of an observation file: what it declares, and how it is read. */
@NullMarked
package io.epochwatch.rinex.header;

import org.jspecify.annotations.NullMarked;
