package io.epochwatch.orbit;

import io.epochwatch.orbit.PositionAdjustment.Row;

/**
 * Estimates how far an epoch's time tag is from the time at which its codes were measured. A
 * receiver's clock error is no such error, because it is in both the tag and the codes.
 *
 * <p>A tag that is late by δ moves each satellite along its orbit, so its code misfits by −ρ̇ · δ,
 * where ρ̇ is its range rate. So δ is a fifth unknown beside position and clock, as in coarse-time
 * navigation (van Diggelen, <i>A-GPS</i>, chapter 4). With r and q as the residuals of the codes
 * and of the range rates after the usual fit, and w as the weights:
 *
 * <pre>δ = −Σ w·q·r / Σ w·q²</pre>
 */
final class TimeTagError {
  /** With fewer spare satellites, multipath fits the range rates by chance. */
  private static final int LEAST_REDUNDANCY = 10;

  /** Student's t exceeds this once in 7,500 times at the least redundancy. */
  private static final double SIGMAS = 6;

  /** The error must explain the misfit, and leave at most this multiple of the assumed noise. */
  private static final double MAX_NOISE_SCALE = 3;

  private TimeTagError() {}

  /** Returns δ, positive for a late tag. It is zero unless the codes show it clearly. */
  static double seconds(Row[] codes) {
    Row[] rates = new Row[codes.length];
    for (int i = 0; i < codes.length; i++) {
      Row code = codes[i];
      double rate = code.range().velocity().dot(code.direction());
      rates[i] = new Row(code.range(), code.direction(), rate, code.weight());
    }
    PositionAdjustment codeFit = new PositionAdjustment(codes, true);
    PositionAdjustment rateFit = new PositionAdjustment(rates, true);
    double qq = 0;
    double qr = 0;
    double rr = 0;
    for (int i = 0; i < codes.length; i++) {
      double r = codeFit.residualMeters(codes[i]);
      double q = rateFit.residualMeters(rates[i]);
      qq += codes[i].weight() * q * q;
      qr += codes[i].weight() * q * r;
      rr += codes[i].weight() * r * r;
    }
    int redundancy = codeFit.redundancy() - 1;
    double explained = qr * qr / qq;
    double unitVariance = Math.max(1, (rr - explained) / redundancy);
    boolean isClear =
        redundancy >= LEAST_REDUNDANCY
            && explained > SIGMAS * SIGMAS * unitVariance
            && unitVariance < MAX_NOISE_SCALE * MAX_NOISE_SCALE;
    return isClear ? -qr / qq : 0;
  }
}
