/**
 * A small read-only HTTP server on Netty, with limits against slow and faulty clients. It knows
 * nothing about stations.
 */
@NullMarked
package io.epochwatch.serve.http;

import org.jspecify.annotations.NullMarked;
