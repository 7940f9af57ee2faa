/** The read-only JSON API under {@code /api/v1}, which the status page and users' scripts call. */
@NullMarked
package io.epochwatch.serve.api;

import org.jspecify.annotations.NullMarked;
