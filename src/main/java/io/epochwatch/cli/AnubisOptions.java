package io.epochwatch.cli;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.OutputName;
import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.Request;
import io.epochwatch.gnss.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which {@code check} and {@code report} write Anubis's formats. */
final class AnubisOptions {
  @Option(
      names = "--xtr",
      paramLabel = "FILE",
      description = "Write Anubis's extraction file. In FILE, $$(rec) stands for the station.")
  private @Nullable String xtr;

  @Option(names = "--xml", paramLabel = "FILE", description = "Write Anubis's QC XML, likewise.")
  private @Nullable String xml;

  @Option(
      names = "--qc",
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Anubis's <qc> settings for these two, such as sec_snr=1,col_sat=64.")
  private List<String> qc = new ArrayList<>();

  /** Null if neither format is asked for. The mask of {@code --mask} stands for ele_cut. */
  @Nullable Request request(@Nullable Double maskDegrees) {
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
    return Request.of(QcSettings.of("--qc", settings), xml != null);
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
    if (ReportOptions.isStandardOutput(file)) {
      out.print(text);
    } else {
      WholeFile.writeText(file, text);
    }
  }
}
