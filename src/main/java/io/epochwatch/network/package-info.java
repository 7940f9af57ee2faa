/**
 * What can only be seen by comparing stations: incidents that several share, and their coordinates.
 */
@NullMarked
package io.epochwatch.network;

import org.jspecify.annotations.NullMarked;
