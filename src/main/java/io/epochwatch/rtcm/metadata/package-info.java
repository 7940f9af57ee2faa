/** The messages in which a station describes itself. */
@NullMarked
package io.epochwatch.rtcm.metadata;

import org.jspecify.annotations.NullMarked;
