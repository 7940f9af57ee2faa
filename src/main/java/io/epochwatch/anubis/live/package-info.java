/** Writes each station's reports hour by hour or day by day, from the topic of epochs. */
@NullMarked
package io.epochwatch.anubis.live;

import org.jspecify.annotations.NullMarked;
