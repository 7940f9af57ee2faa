package io.epochwatch.orbit;

/** An arc tangent good to 2e-8 rad, at a fraction of the cost of the JDK's exact one. */
final class FastArcTangent {
  private FastArcTangent() {}

  static double atan2(double y, double x) {
    double absY = Math.abs(y);
    double absX = Math.abs(x);
    if (absY == 0 && absX == 0) {
      return 0;
    }
    double angle = absY <= absX ? atan(absY / absX) : Math.PI / 2 - atan(absX / absY);
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  /** Abramowitz and Stegun 4.4.49, for 0 to 1. */
  private static double atan(double x) {
    double x2 = x * x;
    double x4 = x2 * x2;
    double low = -0.3333314528 + 0.1999355085 * x2 + x4 * (-0.1420889944 + 0.1065626393 * x2);
    double high = -0.0752896400 + 0.0429096138 * x2 + x4 * (-0.0161657367 + 0.0028662257 * x2);
    return x + x * x2 * (low + x4 * x4 * high);
  }
}
