/**
 * The events that the station engine publishes, such as cycle slips, gaps and health changes, with
 * the code that writes their JSON.
 */
@NullMarked
package io.epochwatch.qc.event;

import org.jspecify.annotations.NullMarked;
