package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Runs the {@code anubis} command with its outputs in a folder. */
final class Anubis {
  static final String DELF = "delf0010.21o";
  static final String REYK = "REYK00ISL_S_20192701000_01H_30S_MO.rnx";

  private Anubis() {}

  static Path rinex(String name) {
    return SharedData.file("rinex/" + name);
  }

  /** With the log in the folder. */
  static Cli run(Path folder, Object... arguments) {
    List<Object> all = new ArrayList<>(List.of("anubis", ":out:log", folder.resolve("log")));
    Collections.addAll(all, arguments);
    return Cli.run(all.toArray());
  }

  /** The xtr of a run that must succeed. */
  static String xtr(Path folder, Path observations, Object... arguments) throws IOException {
    Path file = folder.resolve("report.xtr");
    List<Object> all = new ArrayList<>(List.of(":inp:rinexo", observations, ":out:xtr", file));
    Collections.addAll(all, arguments);
    Cli result = run(folder, all.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return Files.readString(file);
  }

  static org.w3c.dom.Element xml(Path file) throws Exception {
    var factory = javax.xml.parsers.DocumentBuilderFactory.newInstance();
    factory.setNamespaceAware(true);
    return factory.newDocumentBuilder().parse(file.toFile()).getDocumentElement();
  }
}
