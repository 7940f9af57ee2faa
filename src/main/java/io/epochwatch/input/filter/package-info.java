/** The filters that records pass on their way from a file. */
@NullMarked
package io.epochwatch.input.filter;

import org.jspecify.annotations.NullMarked;
