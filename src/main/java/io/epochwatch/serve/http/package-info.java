/** A small read-only HTTP server on Netty that knows nothing of stations. */
@NullMarked
package io.epochwatch.serve.http;

import org.jspecify.annotations.NullMarked;
