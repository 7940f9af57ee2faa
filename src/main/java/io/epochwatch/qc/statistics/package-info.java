/**
 * Running statistics that the checks share: exponentially weighted means, quantiles, adaptive
 * thresholds and alarms with hysteresis.
 */
@NullMarked
package io.epochwatch.qc.statistics;

import org.jspecify.annotations.NullMarked;
