/** What a station's history is made of: hour by hour, when it was watched and what it delivered. */
@NullMarked
package io.epochwatch.qc.count.history;

import org.jspecify.annotations.NullMarked;
