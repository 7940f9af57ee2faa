/**
 * The library for programs that read Epochwatch's topics: typed records for events, incidents and
 * coordinates, and the Kafka {@link io.epochwatch.events.GnssEventDeserializer deserializer} that
 * makes them. Start at {@link io.epochwatch.events.GnssEvent}.
 *
 * <p>This package is a public API, and is also built as the jar {@code epochwatch-events}. It may
 * use only Jackson and the Kafka client. Later versions add record types, components and enum
 * constants, and remove none. The records' constructors are not part of that promise, so make
 * events for your tests with {@link io.epochwatch.events.GnssEvent#parse}.
 */
@NullMarked
package io.epochwatch.events;

import org.jspecify.annotations.NullMarked;
