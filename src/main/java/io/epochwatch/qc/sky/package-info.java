/** Signal quality by elevation, by sky cell and over time. */
@NullMarked
package io.epochwatch.qc.sky;

import org.jspecify.annotations.NullMarked;
