/**
 * Turns the files that a user names (RINEX, RTCM captures and SP3, also compressed or in archives)
 * into one ordered sequence of records for each station. Start at {@link
 * io.epochwatch.input.InputSet}.
 */
@NullMarked
package io.epochwatch.input;

import org.jspecify.annotations.NullMarked;
