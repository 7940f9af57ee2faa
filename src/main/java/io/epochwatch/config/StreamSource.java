package io.epochwatch.config;

import io.epochwatch.ntrip.SourceUrl;

/**
 * A configured station whose live stream is read over NTRIP or TCP: its name, its address and its
 * options.
 *
 * @param caster the name of its caster, as the page and the metrics show it
 */
public record StreamSource(String station, String caster, SourceUrl url, StationOptions options) {}
