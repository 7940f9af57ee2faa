/** Numbers, times and outside text, as people read them. */
@NullMarked
package io.epochwatch.text;

import org.jspecify.annotations.NullMarked;
