/** Writes reports as one HTML page with SVG charts, which needs no script and no other file. */
@NullMarked
package io.epochwatch.report.html;

import org.jspecify.annotations.NullMarked;
