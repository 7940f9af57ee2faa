/** How long to wait before an operation that failed is tried again. */
@NullMarked
package io.epochwatch.retry;

import org.jspecify.annotations.NullMarked;
