/**
 * The published form of an incident, which is a fault that several stations share, and its JSON.
 */
@NullMarked
package io.epochwatch.network.incident;

import org.jspecify.annotations.NullMarked;
