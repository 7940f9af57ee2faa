/**
 * Decides whether a station is ok, degraded or down, and names the cause, by comparing its data
 * with baselines learnt from its own past. Start at {@link HealthMonitor}; {@code
 * docs/methods/health.md} describes the rules.
 */
@NullMarked
package io.epochwatch.qc.health;

import org.jspecify.annotations.NullMarked;
