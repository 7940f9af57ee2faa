package io.epochwatch.qc.event;

import java.time.Instant;

/**
 * One event of the station engine: a {@link Finding} together with the station's name and the time
 * in UTC. {@link EventJson} writes its published form.
 */
public record Event(String station, Instant time, Finding finding) {}
