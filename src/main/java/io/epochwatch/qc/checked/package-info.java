/** An epoch with what the checks made of it: the values that they share. */
@NullMarked
package io.epochwatch.qc.checked;

import org.jspecify.annotations.NullMarked;
