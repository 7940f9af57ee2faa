/** The report as one self-contained page. */
@NullMarked
package io.epochwatch.report.html;

import org.jspecify.annotations.NullMarked;
