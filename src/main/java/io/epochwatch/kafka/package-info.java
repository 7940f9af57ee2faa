/** Topics, their formats, readers of them, and the embedded broker. */
@NullMarked
package io.epochwatch.kafka;

import org.jspecify.annotations.NullMarked;
