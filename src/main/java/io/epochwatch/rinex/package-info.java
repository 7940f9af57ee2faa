/** Streaming readers of RINEX observation, navigation and Hatanaka files. */
@NullMarked
package io.epochwatch.rinex;

import org.jspecify.annotations.NullMarked;
