/** Writes Anubis's extraction file, one class for each group of sections. */
@NullMarked
package io.epochwatch.anubis.xtr;

import org.jspecify.annotations.NullMarked;
