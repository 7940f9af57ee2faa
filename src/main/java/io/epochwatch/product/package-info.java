/** How this program names itself. */
@NullMarked
package io.epochwatch.product;

import org.jspecify.annotations.NullMarked;
