/** The small commands around a monitor or a caster. */
@NullMarked
package io.epochwatch.cli.tools;

import org.jspecify.annotations.NullMarked;
