package io.epochwatch.gnss;

/**
 * One item of a station's ordered input: an epoch, an ephemeris, metadata, settings, a heartbeat
 * and so on. The quality-control engine sees nothing else, so the same records always give the same
 * results.
 */
public interface StationRecord {}
