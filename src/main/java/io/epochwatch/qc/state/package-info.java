/** Saves the engine's state as a versioned binary snapshot, and restores it. */
@NullMarked
package io.epochwatch.qc.state;

import org.jspecify.annotations.NullMarked;
