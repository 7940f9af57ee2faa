/** What an operator should do about each cause, alert and failed grade. */
@NullMarked
package io.epochwatch.advice;

import org.jspecify.annotations.NullMarked;
