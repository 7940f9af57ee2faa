package io.epochwatch.text;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * All rounding to decimal places. Events and reports round as C's printf does: by the exact binary
 * value, and ties to even. Statuses and drawings use {@link #round}, which is far cheaper.
 */
public final class Decimals {
  private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

  // So near to a tie, or so large, the error of scaling could change the last digit.
  private static final double NEAR_TIE = 1e-3;
  private static final double LARGEST_EXACT = 1e12;

  private Decimals() {}

  /** {@code %.Nf} of a finite number, without the cost of a formatter. */
  public static String fixed(double value, int decimals) {
    double scaled = Math.abs(value) * POWERS_OF_TEN[decimals];
    if (scaled > LARGEST_EXACT || Math.abs(scaled - Math.floor(scaled) - 0.5) < NEAR_TIE) {
      return exact(value, decimals).toPlainString();
    }
    long units = Math.round(scaled);
    StringBuilder text = new StringBuilder().append(units);
    if (decimals > 0) {
      while (text.length() <= decimals) {
        text.insert(0, '0');
      }
      text.insert(text.length() - decimals, '.');
    }
    return (value < 0 && units > 0 ? text.insert(0, '-') : text).toString();
  }

  /** As {@link #fixed}, without trailing zeros. */
  public static String brief(double value, int decimals) {
    return exact(value, decimals).stripTrailingZeros().toPlainString();
  }

  /** A JSON field with a {@link #brief} number; null where there is none. */
  public static void number(JsonGenerator json, String name, double value, int decimals)
      throws IOException {
    json.writeFieldName(name);
    if (Double.isFinite(value)) {
      json.writeNumber(brief(value, decimals));
    } else {
      json.writeNull();
    }
  }

  /** Scales and rounds in binary, with ties upwards. Never gives -0.0. */
  public static double round(double value, int decimals) {
    return Math.round(value * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
  }

  /** As {@link #round}; null for a value that is not known. */
  public static @Nullable Double roundOrNull(double value, int decimals) {
    return Double.isFinite(value) ? round(value, decimals) : null;
  }

  /** As {@link #round}, in digits without trailing zeros. */
  public static String roundToText(double value, int decimals) {
    return roundToDecimal(value, decimals).toPlainString();
  }

  /** Rounds as {@link #round} does, to a decimal number without trailing zeros. */
  public static BigDecimal roundToDecimal(double value, int decimals) {
    long parts = Math.round(value * POWERS_OF_TEN[decimals]);
    return BigDecimal.valueOf(parts, decimals).stripTrailingZeros();
  }

  private static BigDecimal exact(double value, int decimals) {
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
  }
}
