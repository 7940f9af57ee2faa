package io.epochwatch.events;

import java.time.Instant;
import java.time.LocalDateTime;

/**
 * The fields that every event has, whatever its type: its id, its type, its time and its original
 * JSON. {@link GnssEvent} describes each of them.
 */
public record Envelope(String id, String type, Instant time, LocalDateTime gpsTime, String json) {}
