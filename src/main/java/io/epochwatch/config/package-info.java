/** The operator's settings, from a YAML file and the command line. */
@NullMarked
package io.epochwatch.config;

import org.jspecify.annotations.NullMarked;
