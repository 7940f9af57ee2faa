package io.epochwatch.batch;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.OutputName;
import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options {@code --xtr}, {@code --xml} and {@code --qc} of a check, which ask for reports in
 * the formats of G-Nut/Anubis. It also writes those files, one for each station.
 *
 * @param xtr the name of the xtr file, in which {@code $(rec)} is replaced by the station; null for
 *     none
 * @param xml the same for the XML file
 * @param qc Anubis's settings, each as NAME=VALUE
 */
public record AnubisOutputs(@Nullable String xtr, @Nullable String xml, List<String> qc) {
  /** Returns null if neither format is asked for. {@code --mask} sets Anubis's {@code ele_cut}. */
  @Nullable ReportRequest request(@Nullable Double maskDegrees) {
    if (xtr == null && xml == null) {
      if (!qc.isEmpty()) {
        throw new BadInputException("--qc has no effect without --xtr or --xml");
      }
      return null;
    }
    List<String> settings = new ArrayList<>(qc);
    if (maskDegrees != null) {
      settings.add(0, "ele_cut=" + Math.min(QcSettings.HIGHEST_MASK_DEGREES, maskDegrees));
    }
    return ReportRequest.of(QcSettings.of("--qc", settings), xml != null);
  }

  /** The files that these stations' reports go to, each as often as it would be written. */
  List<Path> files(List<String> stations) {
    List<Path> files = new ArrayList<>();
    for (String name : Arrays.asList(xtr, xml)) {
      if (name != null && stations.size() > 1 && !new OutputName(name).namesSite()) {
        throw new BadInputException(
            name + ": holds one station; for " + stations.size() + ", put $(rec) in the name");
      }
      for (int index = 0; name != null && index < stations.size(); index++) {
        files.add(new OutputName(name).of(stations.get(index)));
      }
    }
    return files;
  }

  boolean usesStandardOutput() {
    return "-".equals(xtr) || "-".equals(xml);
  }

  void write(AnubisReport report, PrintWriter out) throws IOException {
    if (xtr != null) {
      write(new OutputName(xtr).of(report.source().site()), report.xtr(), out);
    }
    if (xml != null) {
      write(new OutputName(xml).of(report.source().site()), report.xml(Instant.now()), out);
    }
  }

  private static void write(Path file, String text, PrintWriter out) {
    if (Terminal.isNamedBy(file)) {
      out.print(text);
    } else {
      WholeFile.writeText(file, text);
    }
  }
}
