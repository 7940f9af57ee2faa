/** The interface that every health check implements. */
@NullMarked
package io.epochwatch.qc.health.symptom;

import org.jspecify.annotations.NullMarked;
