/**
 * Observers of the engine that collect what a report needs beyond the counts: why a grade failed,
 * whether the declared position is right, and how active the ionosphere was.
 */
@NullMarked
package io.epochwatch.report.diagnosis;

import org.jspecify.annotations.NullMarked;
