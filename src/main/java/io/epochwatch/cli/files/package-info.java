/** The commands that check, report and convert. */
@NullMarked
package io.epochwatch.cli.files;

import org.jspecify.annotations.NullMarked;
