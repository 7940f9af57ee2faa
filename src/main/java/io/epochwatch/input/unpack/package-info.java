/**
 * Gets at the content of input files: it opens archives, decompresses, removes HTTP framing and
 * converts UTF-16 text.
 */
@NullMarked
package io.epochwatch.input.unpack;

import org.jspecify.annotations.NullMarked;
