/** What a station tells the network about itself every half minute. */
@NullMarked
package io.epochwatch.qc.evidence;

import org.jspecify.annotations.NullMarked;
