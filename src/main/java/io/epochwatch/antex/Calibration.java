package io.epochwatch.antex;

import io.epochwatch.station.AntennaModel;

/**
 * The phase centre calibration of one receiver antenna, or of one antenna type, as read from an
 * ANTEX file.
 *
 * @param serial that of an individually calibrated antenna; empty for the mean of a type
 */
public record Calibration(AntennaModel model, String serial) {}
