/** Parses and validates G-Nut/Anubis's command line and XML configuration. */
@NullMarked
package io.epochwatch.anubis.config;

import org.jspecify.annotations.NullMarked;
