/** The commands: their options, their help and their wiring. */
@NullMarked
package io.epochwatch.cli;

import org.jspecify.annotations.NullMarked;
