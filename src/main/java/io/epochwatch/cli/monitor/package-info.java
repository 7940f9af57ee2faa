/** The commands that run the monitor, and the wiring of its roles. */
@NullMarked
package io.epochwatch.cli.monitor;

import org.jspecify.annotations.NullMarked;
