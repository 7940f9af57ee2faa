/** Where each satellite stands in a station's sky, and the range that it should measure. */
@NullMarked
package io.epochwatch.qc.measure.geometry;

import org.jspecify.annotations.NullMarked;
