/** Keeps a long-running command alive, and shuts its services down in order. */
@NullMarked
package io.epochwatch.cli.lifecycle;

import org.jspecify.annotations.NullMarked;
