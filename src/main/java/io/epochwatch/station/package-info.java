/**
 * The records and types that describe a station apart from its observations: the state of its
 * connection, counts of its stream, its settings, and the operator's commands.
 */
@NullMarked
package io.epochwatch.station;

import org.jspecify.annotations.NullMarked;
