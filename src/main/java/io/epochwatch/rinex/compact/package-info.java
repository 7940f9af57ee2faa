/** Writes Hatanaka's Compact RINEX. It is read in the package above. */
@NullMarked
package io.epochwatch.rinex.compact;

import org.jspecify.annotations.NullMarked;
