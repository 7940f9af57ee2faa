/**
 * Writes each station's hourly or daily Anubis reports while the monitor runs, from the epochs
 * stored in Kafka.
 */
@NullMarked
package io.epochwatch.anubis.live;

import org.jspecify.annotations.NullMarked;
