/** Finishes the transactions that a broker has decided and then left open. */
@NullMarked
package io.epochwatch.kafka.transaction;

import org.jspecify.annotations.NullMarked;
