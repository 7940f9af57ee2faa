package io.epochwatch.gnss;

/** The physical constants that all satellite systems share. */
public final class Physics {
  /** Metres per second. */
  public static final double SPEED_OF_LIGHT = 299_792_458.0;

  /** Metres that light travels in a millisecond. */
  public static final double LIGHT_MILLISECOND = SPEED_OF_LIGHT / 1000;

  /** The carrier to which ionospheric delays are referred. */
  public static final double L1_HZ = 1575.42e6;

  private Physics() {}
}
