/** What a file's name and header claim, and how its data bears that out. */
@NullMarked
package io.epochwatch.rinex.claim;

import org.jspecify.annotations.NullMarked;
