/**
 * Reads coordinates files, in CSV or SINEX, which state the position and equipment that each
 * station should send. Start at {@link io.epochwatch.survey.CoordinatesFile}.
 */
@NullMarked
package io.epochwatch.survey;

import org.jspecify.annotations.NullMarked;
