/** Any file, recognised by its content, as one station's ordered records. */
@NullMarked
package io.epochwatch.input;

import org.jspecify.annotations.NullMarked;
