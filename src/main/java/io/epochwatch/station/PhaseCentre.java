package io.epochwatch.station;

import io.epochwatch.gnss.Enu;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An antenna's phase centre on one frequency: its mean offset from the antenna reference point
 * (PCO), and its variation with the zenith angle z (PCV). With e the unit vector to the satellite,
 *
 * <pre>observed range = range to the reference point − PCO · e + PCV(z)</pre>
 *
 * <p>The variation is the mean over all azimuths, which ANTEX calls NOAZI. It takes 19 numbers
 * where the whole pattern takes 1,387.
 */
public final class PhaseCentre {
  public static final int MAX_VARIATIONS = 1_000;

  private final double carrierHz;
  private final Enu offsetMeters;
  private final double firstZenithDegrees;
  private final double zenithStepDegrees;
  private final float[] variationMeters;

  /** The variations lie at equal steps of the zenith angle. */
  public PhaseCentre(
      double carrierHz,
      Enu offsetMeters,
      double firstZenithDegrees,
      double zenithStepDegrees,
      float[] variationMeters) {
    if (variationMeters.length == 0
        || variationMeters.length > MAX_VARIATIONS
        || !(zenithStepDegrees > 0)) {
      throw new IllegalArgumentException("a phase centre has no grid of zenith angles");
    }
    this.carrierHz = carrierHz;
    this.offsetMeters = offsetMeters;
    this.firstZenithDegrees = firstZenithDegrees;
    this.zenithStepDegrees = zenithStepDegrees;
    this.variationMeters = variationMeters.clone();
  }

  public double carrierHz() {
    return carrierHz;
  }

  public Enu offsetMeters() {
    return offsetMeters;
  }

  /** The observed range minus the range to the reference point. */
  public double correctionMeters(double azimuthDegrees, double elevationDegrees) {
    double azimuth = Math.toRadians(azimuthDegrees);
    double elevation = Math.toRadians(elevationDegrees);
    double horizontal =
        offsetMeters.east() * Math.sin(azimuth) + offsetMeters.north() * Math.cos(azimuth);
    double towardsSatellite =
        horizontal * Math.cos(elevation) + offsetMeters.up() * Math.sin(elevation);
    return variationMeters(90 - elevationDegrees) - towardsSatellite;
  }

  /** Interpolates linearly. Beyond the grid, which ends at 80° in old models, its end holds. */
  private double variationMeters(double zenithDegrees) {
    int last = variationMeters.length - 1;
    double place =
        Math.max(0, Math.min(last, (zenithDegrees - firstZenithDegrees) / zenithStepDegrees));
    int below = (int) place;
    int above = Math.min(below + 1, last);
    return variationMeters[below]
        + (place - below) * (variationMeters[above] - variationMeters[below]);
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(carrierHz);
    out.writeDouble(offsetMeters.east());
    out.writeDouble(offsetMeters.north());
    out.writeDouble(offsetMeters.up());
    out.writeDouble(firstZenithDegrees);
    out.writeDouble(zenithStepDegrees);
    out.writeShort(variationMeters.length);
    for (float variation : variationMeters) {
      out.writeFloat(variation);
    }
  }

  static PhaseCentre read(DataInput in) throws IOException {
    double carrierHz = in.readDouble();
    Enu offset = new Enu(in.readDouble(), in.readDouble(), in.readDouble());
    double firstZenith = in.readDouble();
    double zenithStep = in.readDouble();
    float[] variations = new float[in.readUnsignedShort()];
    for (int i = 0; i < variations.length; i++) {
      variations[i] = in.readFloat();
    }
    return new PhaseCentre(carrierHz, offset, firstZenith, zenithStep, variations);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PhaseCentre that
        && Double.compare(carrierHz, that.carrierHz) == 0
        && offsetMeters.equals(that.offsetMeters)
        && Double.compare(firstZenithDegrees, that.firstZenithDegrees) == 0
        && Double.compare(zenithStepDegrees, that.zenithStepDegrees) == 0
        && Arrays.equals(variationMeters, that.variationMeters);
  }

  @Override
  public int hashCode() {
    return Objects.hash(carrierHz, offsetMeters, Arrays.hashCode(variationMeters));
  }

  @Override
  public String toString() {
    return carrierHz / 1e6 + " MHz: " + offsetMeters + " " + Arrays.toString(variationMeters);
  }
}
