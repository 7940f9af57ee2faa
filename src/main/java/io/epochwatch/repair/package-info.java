/** Takes the slips and clock jumps that the engine has found out of the observations. */
@NullMarked
package io.epochwatch.repair;

import org.jspecify.annotations.NullMarked;
