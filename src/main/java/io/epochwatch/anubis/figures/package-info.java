/**
 * Collects the engine's results for one station, and computes from them the figures of an Anubis
 * report, by Anubis's definitions.
 */
@NullMarked
package io.epochwatch.anubis.figures;

import org.jspecify.annotations.NullMarked;
