/** One station's results over a span of time, and their writers. */
@NullMarked
package io.epochwatch.report;

import org.jspecify.annotations.NullMarked;
