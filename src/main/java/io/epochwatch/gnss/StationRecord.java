package io.epochwatch.gnss;

/** One item of a station's ordered input. Quality control is a function of these alone. */
public interface StationRecord {}
