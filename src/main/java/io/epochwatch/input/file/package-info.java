/** Recognises one file by its content, and opens it. */
@NullMarked
package io.epochwatch.input.file;

import org.jspecify.annotations.NullMarked;
