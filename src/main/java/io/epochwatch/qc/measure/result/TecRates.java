package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The ionospheric activity at a station as of the latest 30 s sample: each satellite's rate of
 * total electron content (TEC) and its ROTI, and the station's ROTI. All values are in TECU per
 * minute, and NaN where they are unknown, as with a single band. Immutable.
 */
public final class TecRates {
  public static final TecRates UNKNOWN =
      new TecRates(
          new int[0], new float[0], new float[0], new float[0], Double.NaN, false, new BitSet());

  private final int[] satellites;
  private final float[] rates;
  private final float[] rawRates;
  private final float[] rotis;
  private final double stationRoti;
  private final boolean disturbed;
  private final BitSet irregular;

  /** Takes over the arrays. {@code satellites} holds their indices in ascending order. */
  public TecRates(
      int[] satellites,
      float[] rates,
      float[] rawRates,
      float[] rotis,
      double stationRoti,
      boolean disturbed,
      BitSet irregular) {
    this.irregular = irregular;
    this.satellites = satellites;
    this.rates = rates;
    this.rawRates = rawRates;
    this.rotis = rotis;
    this.stationRoti = stationRoti;
    this.disturbed = disturbed;
  }

  /** The station's ROTI: the median over its satellites. */
  public double rotiTecuPerMinute() {
    return stationRoti;
  }

  /** Whether the last {@code ionosphere} event said {@code disturbed}. */
  public boolean isDisturbed() {
    return disturbed;
  }

  /** The standard deviation of the satellite's rate of TEC over five minutes. */
  public double rotiTecuPerMinute(Satellite satellite) {
    return of(rotis, satellite);
  }

  /** The rate of TEC along the path over the latest half minute; positive while TEC grows. */
  public double rateTecuPerMinute(Satellite satellite) {
    return of(rates, satellite);
  }

  /**
   * The same rate from the phases as received, without slip repair. A solar flare changes TEC so
   * fast that the phases seem to slip, and then only this rate is available.
   */
  public double rawRateTecuPerMinute(Satellite satellite) {
    return of(rawRates, satellite);
  }

  /** Whether the ionosphere on the satellite's path explains its slips and its noisy codes. */
  public boolean isIrregular(Satellite satellite) {
    return irregular.get(satellite.index());
  }

  private double of(float[] values, Satellite satellite) {
    int at = Arrays.binarySearch(satellites, satellite.index());
    return at < 0 ? Double.NaN : values[at];
  }

  public static TecRates transfer(State state, TecRates value) {
    int size = state.count(value.satellites.length);
    int[] satellites = Arrays.copyOf(value.satellites, size);
    float[] rates = Arrays.copyOf(value.rates, size);
    float[] rawRates = Arrays.copyOf(value.rawRates, size);
    float[] rotis = Arrays.copyOf(value.rotis, size);
    state.fill(satellites);
    state.fill(rates);
    state.fill(rawRates);
    state.fill(rotis);
    return new TecRates(
        satellites,
        rates,
        rawRates,
        rotis,
        state.of(value.stationRoti),
        state.of(value.disturbed),
        state.of(value.irregular));
  }
}
