/** What several stations suffer at once, as it is published: one story from open to closed. */
@NullMarked
package io.epochwatch.network.incident;

import org.jspecify.annotations.NullMarked;
