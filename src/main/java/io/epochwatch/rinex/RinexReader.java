package io.epochwatch.rinex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rinex.line.FormatLine;
import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.RinexException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;

/**
 * The entry point for reading RINEX. {@link #open} looks at a file's first header line and returns
 * an {@link ObservationReader} or a {@link NavigationReader}. Every failure is thrown as a {@link
 * RinexException}.
 */
public sealed interface RinexReader permits ObservationReader, NavigationReader {
  /** How many of a file's first bytes {@link #recognises} wants. */
  int HEAD_BYTES = 2048;

  /** Whether these first bytes are those of a RINEX or Hatanaka file. */
  static boolean recognises(byte[] head) {
    String text = HeaderLine.withPlainBlanks(new String(head, ISO_8859_1)).toUpperCase(Locale.ROOT);
    return text.contains(HeaderLine.VERSION) || text.contains(HeaderLine.COMPACT_VERSION);
  }

  /** Reads the header from uncompressed text. The caller closes the stream. */
  static RinexReader open(InputStream in, LeapSeconds leapSeconds) {
    LineReader lines = new LineReader(in);
    FormatLine format = FormatLine.read(lines);
    if (format.type() == 'O') {
      return new ObservationReader(lines, format, leapSeconds);
    }
    if (format.isNavigation()) {
      return new NavigationReader(lines, format, leapSeconds);
    }
    String type = lines.line().quote(20, 40);
    throw new RinexException(
        lines.line().number,
        "RINEX " + type + " holds neither observations nor navigation data",
        true);
  }

  /** The warnings so far, about irregularities that did not stop the reading. */
  List<String> warnings();
}
