package io.epochwatch.output;

import io.epochwatch.text.Text;
import java.io.PrintWriter;

/** One line on standard error that shows how far several jobs are. Thread-safe. */
public final class ProgressBar {
  private static final int WIDTH = 30;
  private static final long NANOS_BETWEEN_DRAWS = 100_000_000;

  private final PrintWriter err;
  private final boolean visible;
  private final double[] fractions;
  private long drawnNanos = System.nanoTime();

  public ProgressBar(PrintWriter err, boolean visible, int jobs) {
    this.err = err;
    this.visible = visible;
    this.fractions = new double[jobs];
  }

  public synchronized void advance(int job, String name, double fraction) {
    fractions[job] = fraction;
    if (visible && System.nanoTime() - drawnNanos >= NANOS_BETWEEN_DRAWS) {
      drawnNanos = System.nanoTime();
      double done = 0;
      for (double each : fractions) {
        done += each / fractions.length;
      }
      int filled = (int) Math.min(WIDTH, done * WIDTH);
      String label = Text.printable(name.substring(0, Math.min(name.length(), WIDTH)));
      err.print(
          "\r["
              + "#".repeat(filled)
              + " ".repeat(WIDTH - filled)
              + "] "
              + Math.round(100 * done)
              + "% "
              + label
              + "\033[K");
      err.flush();
    }
  }

  /** Takes the bar off the screen while something else is printed. */
  public synchronized void suspendFor(Runnable printing) {
    if (visible) {
      err.print("\r\033[K");
      err.flush();
    }
    printing.run();
  }
}
