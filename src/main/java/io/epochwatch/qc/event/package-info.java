/** What quality control reports, and its JSON form. */
@NullMarked
package io.epochwatch.qc.event;

import org.jspecify.annotations.NullMarked;
