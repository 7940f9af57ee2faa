/** What a report gathers beside the counts: how much could be checked, and who is to blame. */
@NullMarked
package io.epochwatch.report.diagnosis;

import org.jspecify.annotations.NullMarked;
