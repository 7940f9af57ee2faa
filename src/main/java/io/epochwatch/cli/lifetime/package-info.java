/** How a long-running command stays up and stops. */
@NullMarked
package io.epochwatch.cli.lifetime;

import org.jspecify.annotations.NullMarked;
