/** One run of the anubis command, and its log. */
@NullMarked
package io.epochwatch.anubis.run;

import org.jspecify.annotations.NullMarked;
