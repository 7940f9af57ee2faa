package io.epochwatch.events;

import java.time.Instant;
import java.time.LocalDateTime;

/** The fields that every {@link GnssEvent} has. That interface describes each of them. */
public record Envelope(String id, String type, Instant time, LocalDateTime gpsTime, String json) {}
