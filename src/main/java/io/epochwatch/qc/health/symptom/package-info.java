/** What all symptoms share: how a normal is learnt, and when an alarm rises and falls. */
@NullMarked
package io.epochwatch.qc.health.symptom;

import org.jspecify.annotations.NullMarked;
