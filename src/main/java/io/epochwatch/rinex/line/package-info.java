/**
 * The low-level parts of reading RINEX: splitting lines, parsing fixed-width numbers and dates, and
 * reporting faults with their line numbers.
 */
@NullMarked
package io.epochwatch.rinex.line;

import org.jspecify.annotations.NullMarked;
