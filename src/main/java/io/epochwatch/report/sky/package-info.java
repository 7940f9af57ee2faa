/** Signal quality by elevation, by sky cell and over time. */
@NullMarked
package io.epochwatch.report.sky;

import org.jspecify.annotations.NullMarked;
