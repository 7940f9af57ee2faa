/** Running means, robust statistics and alarm thresholds that the checks share. */
@NullMarked
package io.epochwatch.qc.statistics;

import org.jspecify.annotations.NullMarked;
