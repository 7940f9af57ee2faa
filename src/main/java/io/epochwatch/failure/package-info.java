/** The exceptions that are shown to the user as one line, without a stack trace. */
@NullMarked
package io.epochwatch.failure;

import org.jspecify.annotations.NullMarked;
