/** Gathers what the engine finds, and counts it by Anubis's definitions. */
@NullMarked
package io.epochwatch.anubis.figures;

import org.jspecify.annotations.NullMarked;
