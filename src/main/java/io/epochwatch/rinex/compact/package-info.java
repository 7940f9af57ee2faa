/** Writes Compact RINEX (Hatanaka compression). Its reader is in {@code io.epochwatch.rinex}. */
@NullMarked
package io.epochwatch.rinex.compact;

import org.jspecify.annotations.NullMarked;
