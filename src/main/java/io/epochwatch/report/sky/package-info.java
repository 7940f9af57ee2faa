/**
 * Collects signal quality by elevation, by sky cell and over time, for the charts and the JSON of a
 * report.
 */
@NullMarked
package io.epochwatch.report.sky;

import org.jspecify.annotations.NullMarked;
