package io.epochwatch.fuzz;

import io.epochwatch.SharedData;
import io.epochwatch.antex.AntexTexts;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.survey.SurveyTexts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/**
 * Writes the seed corpus of each Jazzer target: the first bytes of each real data file. The one
 * argument is the folder for the corpora. Without the real data, the fuzzers start from nothing.
 */
public final class SeedCorpus {
  private static final int SEED_BYTES = 6000;
  private static final int MAX_HEADER_BYTES = 1 << 16;

  private SeedCorpus() {}

  public static void main(String[] arguments) throws IOException {
    write(
        Path.of(arguments[0], "AntexFuzzer"),
        Path.of("made-up.atx"),
        AntexTexts.HEADER + AntexTexts.antenna("TEST1           NONE", "", 60));
    write(Path.of(arguments[0], "CoordinatesFuzzer"), Path.of("made-up.csv"), SurveyTexts.CSV);
    write(Path.of(arguments[0], "SinexFuzzer"), Path.of("made-up.snx"), SurveyTexts.SINEX);
    List<Path> data;
    try {
      data = List.of(SharedData.file("rtcm"), SharedData.file("rinex"));
    } catch (TestAbortedException absent) {
      System.err.println(
          absent.getMessage() + ". Fuzzing starts without seeds, and will find less.");
      return;
    }
    for (Path folder : data) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          cut(file, Path.of(arguments[0]));
        }
      }
    }
  }

  private static void cut(Path file, Path corpus) throws IOException {
    String text;
    try (InputStream in = UnpackedFile.open(file)) {
      text = new String(in.readNBytes(MAX_HEADER_BYTES), StandardCharsets.ISO_8859_1);
    }
    if (file.toString().contains("_http_") || file.toString().contains("sourcetable")) {
      write(
          corpus.resolve("NtripFuzzer"),
          file,
          new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1));
    }
    int end = text.indexOf("END OF HEADER");
    if (end < 0) {
      write(corpus.resolve("RtcmFuzzer"), file, text);
      return;
    }
    int body = text.indexOf('\n', end) + 1;
    String header =
        text.substring(0, body)
            .replaceAll("(?m)^.{60}(COMMENT|PRN / # OF OBS|SYS / PHASE SHIFT).*\\R", "");
    write(corpus.resolve("RinexFuzzer"), file, header + text.substring(body));
    if (header.contains("CRINEX")) {
      write(corpus.resolve("HatanakaFuzzer"), file, text.substring(body));
    }
  }

  private static void write(Path folder, Path source, String text) throws IOException {
    Path seed = Files.createDirectories(folder).resolve(source.getFileName());
    Files.writeString(
        seed, text.substring(0, Math.min(text.length(), SEED_BYTES)), StandardCharsets.ISO_8859_1);
  }
}
