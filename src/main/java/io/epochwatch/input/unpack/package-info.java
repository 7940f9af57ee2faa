/** Takes a file's own bytes out of archives, compression and wide encodings. */
@NullMarked
package io.epochwatch.input.unpack;

import org.jspecify.annotations.NullMarked;
