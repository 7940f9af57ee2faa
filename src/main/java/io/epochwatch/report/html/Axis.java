package io.epochwatch.report.html;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * One linear axis of a chart in the HTML report. It maps values to SVG coordinates, and draws its
 * grid lines and labels.
 *
 * @param step the distance between ticks, which fall on its multiples
 * @param label formats a tick's value
 */
record Axis(
    double from,
    double to,
    double step,
    double fromPixel,
    double toPixel,
    DoubleFunction<String> label) {
  private static final int[] TIME_STEPS_SECONDS = {
    1, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };

  /** Returns an axis that covers the range and ends on round ticks. */
  static Axis covering(double low, double high, double fromPixel, double toPixel) {
    double rough = Math.max(high - low, 1e-3) / 6;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
    double from = Math.floor(low / step) * step;
    return new Axis(
        from,
        Math.max(from + step, Math.ceil(high / step) * step),
        step,
        fromPixel,
        toPixel,
        Text::brief);
  }

  /** An axis of {@link #seconds} with at most so many ticks. */
  static Axis ofTime(GpsTime start, GpsTime end, int ticks, double fromPixel, double toPixel) {
    double span = Math.max(1, end.secondsSince(start));
    int step =
        Arrays.stream(TIME_STEPS_SECONDS)
            .filter(seconds -> span / seconds <= ticks)
            .findFirst()
            .orElse(86_400 * (int) Math.ceil(span / 86_400 / ticks));
    return new Axis(
        seconds(start),
        seconds(start) + span,
        step,
        fromPixel,
        toPixel,
        seconds -> {
          String time = Text.time(new GpsTime(0).plusSeconds(seconds));
          return step >= 86_400 ? time.substring(5, 10) : time.substring(11, step < 60 ? 19 : 16);
        });
  }

  static double seconds(GpsTime time) {
    return time.nanos() / 1e9;
  }

  /** Returns the coordinate of a value. Values outside the axis are clamped to its ends. */
  double pixel(double value) {
    return fromPixel
        + Math.max(0, Math.min(1, (value - from) / (to - from))) * (toPixel - fromPixel);
  }

  /** Draws the ticks of a horizontal axis as vertical grid lines, labelled below. */
  void drawAcross(Markup html, double top, double bottom) {
    for (double tick : ticks()) {
      html.path("", "rule", "M" + Markup.point(pixel(tick), top) + "V" + Markup.number(bottom));
      html.label(label.apply(tick), "middle", pixel(tick), bottom + 14);
    }
  }

  /** Draws the ticks of a vertical axis as horizontal grid lines, labelled at the left. */
  void drawUp(Markup html, double left, double right) {
    for (double tick : ticks()) {
      html.path("", "rule", Markup.level(left, right, pixel(tick)));
      html.label(label.apply(tick), "end", left - 5, pixel(tick) + 4);
    }
  }

  /**
   * Draws the grid of a chart with this as its horizontal axis and {@code up} as its vertical axis.
   */
  void frame(Markup html, Axis up) {
    drawAcross(html, up.toPixel, up.fromPixel);
    up.drawUp(html, fromPixel, toPixel);
  }

  private List<Double> ticks() {
    List<Double> ticks = new ArrayList<>();
    for (long tick = (long) Math.ceil(from / step - 1e-9);
        tick <= Math.floor(to / step + 1e-9);
        tick++) {
      ticks.add(tick * step);
    }
    return ticks;
  }
}
