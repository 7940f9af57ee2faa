/**
 * The quality report of one station over a span of time: gathering it from the engine, grading it,
 * and writing it as text and as JSON.
 */
@NullMarked
package io.epochwatch.report;

import org.jspecify.annotations.NullMarked;
