/**
 * The evidence that each station's engine publishes every 30 s on {@code gnss.evidence}: its health
 * problems, the state of its ionosphere, and the satellites that look faulty. {@code
 * network.detection} compares this evidence between stations to find shared faults.
 */
@NullMarked
package io.epochwatch.qc.evidence;

import org.jspecify.annotations.NullMarked;
