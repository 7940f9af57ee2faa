/**
 * Measures code multipath as the standard deviation of the code-minus-carrier combination (MP1, MP2
 * and so on), over a short and a long window.
 */
@NullMarked
package io.epochwatch.qc.measure.multipath;

import org.jspecify.annotations.NullMarked;
