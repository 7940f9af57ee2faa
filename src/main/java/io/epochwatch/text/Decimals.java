package io.epochwatch.text;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Rounding for events and reports, so that all of them print a figure alike. */
public final class Decimals {
  private Decimals() {}

  public static BigDecimal rounded(double value, int decimals) {
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
  }

  /** Rounded, without trailing zeros. */
  public static String brief(double value, int decimals) {
    return rounded(value, decimals).stripTrailingZeros().toPlainString();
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
}
