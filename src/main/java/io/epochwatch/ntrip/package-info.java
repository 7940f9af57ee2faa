/**
 * A Netty client for NTRIP 1 and 2, the protocol by which casters stream GNSS data, and for raw TCP
 * streams. Start at {@link io.epochwatch.ntrip.NtripClient}.
 */
@NullMarked
package io.epochwatch.ntrip;

import org.jspecify.annotations.NullMarked;
