/** Runs the {@code anubis} command: finds each site's files, and writes its reports and the log. */
@NullMarked
package io.epochwatch.anubis.run;

import org.jspecify.annotations.NullMarked;
