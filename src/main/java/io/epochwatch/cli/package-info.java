/**
 * The command line: each command's options and help text, and the code that connects the parts that
 * it runs.
 */
@NullMarked
package io.epochwatch.cli;

import org.jspecify.annotations.NullMarked;
