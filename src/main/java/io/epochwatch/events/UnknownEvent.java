package io.epochwatch.events;

import org.jspecify.annotations.Nullable;

/**
 * An event of a type that this version of the library does not know, or one that lacks a field of
 * its type. Its content is in {@link #json}.
 *
 * @param station null if the event names none
 */
public record UnknownEvent(Envelope envelope, @Nullable String station) implements GnssEvent {}
