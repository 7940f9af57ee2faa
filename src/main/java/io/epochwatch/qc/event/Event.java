package io.epochwatch.qc.event;

import java.time.Instant;

/** A finding at a station, with its time in UTC. {@link EventJson} gives its published form. */
public record Event(String station, Instant time, Finding finding) {}
