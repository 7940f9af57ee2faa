package io.epochwatch.config;

import io.epochwatch.ntrip.SourceUrl;

/**
 * A station that is read over NTRIP or TCP.
 *
 * @param caster the name that the stations of one caster share
 */
public record StreamSource(String station, String caster, SourceUrl url, StationOptions options) {}
