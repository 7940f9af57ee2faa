/**
 * Small commands for operating a monitor or inspecting a caster, such as {@code tail}, {@code
 * accept} and {@code sourcetable}.
 */
@NullMarked
package io.epochwatch.cli.tools;

import org.jspecify.annotations.NullMarked;
