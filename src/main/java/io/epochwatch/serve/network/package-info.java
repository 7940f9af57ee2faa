/**
 * What the serve role knows about the network, in bounded memory: each station's latest status,
 * trends and events, and the incidents.
 */
@NullMarked
package io.epochwatch.serve.network;

import org.jspecify.annotations.NullMarked;
