/**
 * Removes the cycle slips and receiver clock jumps that the quality engine finds, for {@code
 * convert --repair}.
 */
@NullMarked
package io.epochwatch.repair;

import org.jspecify.annotations.NullMarked;
