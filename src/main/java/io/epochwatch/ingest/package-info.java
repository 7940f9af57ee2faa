/** The ingest role: from sources to the epochs topic. */
@NullMarked
package io.epochwatch.ingest;

import org.jspecify.annotations.NullMarked;
