/**
 * Reads RINEX observation files, plain or Hatanaka-compressed, and RINEX navigation files, one
 * record at a time. Start at {@link io.epochwatch.rinex.RinexReader}.
 */
@NullMarked
package io.epochwatch.rinex;

import org.jspecify.annotations.NullMarked;
