package io.epochwatch.cli.files;

import io.epochwatch.batch.AnubisOutputs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options with which {@code check} and {@code report} also write the xtr and XML reports of
 * G-Nut/Anubis.
 */
final class AnubisOptions {
  @Option(
      names = "--xtr",
      paramLabel = "FILE",
      description = "Write Anubis's extraction file. In FILE, $$(rec) stands for the station.")
  private @Nullable String xtr;

  @Option(
      names = "--xml",
      paramLabel = "FILE",
      description = "Write Anubis's QC XML. In FILE, $$(rec) stands for the station.")
  private @Nullable String xml;

  @Option(
      names = "--qc",
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Anubis's <qc> settings for --xtr and --xml, such as sec_snr=1,col_sat=64.")
  private List<String> qc = new ArrayList<>();

  AnubisOutputs outputs() {
    return new AnubisOutputs(xtr, xml, qc);
  }
}
