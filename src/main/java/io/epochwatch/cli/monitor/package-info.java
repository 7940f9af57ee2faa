/**
 * The long-running commands ({@code run}, {@code demo}, {@code ingest}, {@code process} and {@code
 * serve}), and the code that starts their roles.
 */
@NullMarked
package io.epochwatch.cli.monitor;

import org.jspecify.annotations.NullMarked;
