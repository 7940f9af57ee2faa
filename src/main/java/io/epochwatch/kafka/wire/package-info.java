/** The stored forms of records, ephemerides and statuses. */
@NullMarked
package io.epochwatch.kafka.wire;

import org.jspecify.annotations.NullMarked;
