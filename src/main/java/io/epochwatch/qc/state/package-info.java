/** The stored form of a station's quality-control state. */
@NullMarked
package io.epochwatch.qc.state;

import org.jspecify.annotations.NullMarked;
