package io.epochwatch.report.html;

import io.epochwatch.gnss.GnssSystem;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * The colours of the HTML report's charts: one for each system or signal, and a ramp from good to
 * bad. They stay distinct for colour-blind readers and in print.
 */
final class Palette {
  static final String ALERT = "#c62828";

  /** Okabe and Ito's set. */
  private static final List<String> DISTINCT =
      List.of(
          "#0072b2", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#6b7280", "#56b4e9", "#111827");

  /** From light to dark, evenly in lightness. */
  private static final int[] RAMP = {0xfdf3b8, 0xfcc064, 0xf0763f, 0xc43c52, 0x7d2270, 0x2d1157};

  private Palette() {}

  static String of(GnssSystem system) {
    return nth(system.ordinal());
  }

  static String nth(int index) {
    return DISTINCT.get(index % DISTINCT.size());
  }

  /** Light at 0, for good, and dark at 1, for bad. */
  static String ramp(double share) {
    double position = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
    int below = Math.min(RAMP.length - 2, (int) position);
    int rgb = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
      int from = RAMP[below] >> shift & 0xff;
      int to = RAMP[below + 1] >> shift & 0xff;
      rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return "#" + HexFormat.of().toHexDigits(rgb).substring(2);
  }

  /** A row of coloured names. */
  static void legend(Markup html, Map<String, String> colours) {
    html.open("p", "class", "legend");
    colours.forEach(
        (name, colour) ->
            html.open("span")
                .element("i", "", "style", "background:" + colour)
                .text(name)
                .close("span"));
    html.close("p");
  }
}
