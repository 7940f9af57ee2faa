/** Command-line options and value parsers that several groups of commands share. */
@NullMarked
package io.epochwatch.cli.option;

import org.jspecify.annotations.NullMarked;
