/**
 * The commands that work through recorded data and then exit: {@code check}, {@code report}, {@code
 * convert} and {@code anubis}.
 */
@NullMarked
package io.epochwatch.cli.files;

import org.jspecify.annotations.NullMarked;
