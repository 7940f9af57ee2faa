/** The orbits among the files, and how they join the epochs. */
@NullMarked
package io.epochwatch.input.navigation;

import org.jspecify.annotations.NullMarked;
