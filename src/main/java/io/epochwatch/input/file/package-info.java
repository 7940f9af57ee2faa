/**
 * Identifies an input file by its content, decodes RTCM captures, and describes the files that
 * cannot be used.
 */
@NullMarked
package io.epochwatch.input.file;

import org.jspecify.annotations.NullMarked;
