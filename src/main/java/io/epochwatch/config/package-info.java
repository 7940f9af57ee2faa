/**
 * Loads and validates the configuration, from a YAML file and the command line. Start at {@link
 * io.epochwatch.config.Config}.
 */
@NullMarked
package io.epochwatch.config;

import org.jspecify.annotations.NullMarked;
