/** A physical simulator of reference stations with scripted faults, and a caster to serve it. */
@NullMarked
package io.epochwatch.sim;

import org.jspecify.annotations.NullMarked;
