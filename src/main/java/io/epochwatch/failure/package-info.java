/** Failures that are told in one line, without a stack trace. */
@NullMarked
package io.epochwatch.failure;

import org.jspecify.annotations.NullMarked;
