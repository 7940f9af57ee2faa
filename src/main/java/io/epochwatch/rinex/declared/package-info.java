/**
 * Parses the time span and interval that a RINEX file's name and header declare, and compares them
 * with the file's data.
 */
@NullMarked
package io.epochwatch.rinex.declared;

import org.jspecify.annotations.NullMarked;
