/**
 * Puts alerts into words, queues the messages and retries them, and calls the heartbeat. Each
 * webhook or mailbox is one entry under {@code notify} in the configuration, called a notify entry.
 */
@NullMarked
package io.epochwatch.serve.notify;

import org.jspecify.annotations.NullMarked;
