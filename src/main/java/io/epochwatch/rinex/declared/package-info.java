/** What a file's name and header claim, and how its data bears that out. */
@NullMarked
package io.epochwatch.rinex.declared;

import org.jspecify.annotations.NullMarked;
