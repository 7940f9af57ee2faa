/**
 * What the monitor knows of a station besides its observations: its link, its settings and the
 * operator's word.
 */
@NullMarked
package io.epochwatch.station;

import org.jspecify.annotations.NullMarked;
