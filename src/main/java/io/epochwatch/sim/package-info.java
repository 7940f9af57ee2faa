/**
 * A physical simulator of GNSS reference stations with scripted faults, and a small NTRIP caster
 * that serves simulated or recorded streams. The demo, the benchmarks and the tests use them.
 */
@NullMarked
package io.epochwatch.sim;

import org.jspecify.annotations.NullMarked;
