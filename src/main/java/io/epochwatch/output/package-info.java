/** The outputs that all commands share: files, messages on the terminal, and exit statuses. */
@NullMarked
package io.epochwatch.output;

import org.jspecify.annotations.NullMarked;
