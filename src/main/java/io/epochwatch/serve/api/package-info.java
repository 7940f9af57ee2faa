/** The JSON API under /api/v1. */
@NullMarked
package io.epochwatch.serve.api;

import org.jspecify.annotations.NullMarked;
