/** The latest status, trends and events of every station, in bounded memory. */
@NullMarked
package io.epochwatch.serve.network;

import org.jspecify.annotations.NullMarked;
