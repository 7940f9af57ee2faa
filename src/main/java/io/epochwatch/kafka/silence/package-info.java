/** The silences that hold back stations' alerts during planned work, and their topic. */
@NullMarked
package io.epochwatch.kafka.silence;

import org.jspecify.annotations.NullMarked;
