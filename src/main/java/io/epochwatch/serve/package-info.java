/** The serve role: metrics, probes, the JSON API and the status page on one HTTP port. */
@NullMarked
package io.epochwatch.serve;

import org.jspecify.annotations.NullMarked;
