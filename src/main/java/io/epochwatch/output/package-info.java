/** What a command leaves behind: files, the terminal's text and an exit status. */
@NullMarked
package io.epochwatch.output;

import org.jspecify.annotations.NullMarked;
