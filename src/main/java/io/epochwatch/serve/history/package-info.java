/**
 * Holds the hourly entries of every station's last 35 days in memory, and adds them up over any
 * span for the history API.
 */
@NullMarked
package io.epochwatch.serve.history;

import org.jspecify.annotations.NullMarked;
