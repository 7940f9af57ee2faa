package io.epochwatch.antex;

import io.epochwatch.station.AntennaModel;

/**
 * One receiver antenna of an ANTEX file.
 *
 * @param serial that of an individually calibrated antenna; empty for the mean of a type
 */
public record Calibration(AntennaModel model, String serial) {}
