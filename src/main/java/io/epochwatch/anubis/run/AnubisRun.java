package io.epochwatch.anubis.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.SiteCheck;
import io.epochwatch.anubis.config.Arguments;
import io.epochwatch.anubis.config.Configuration;
import io.epochwatch.anubis.config.OutputName;
import io.epochwatch.anubis.config.Sites;
import io.epochwatch.anubis.config.SystemFilter;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.product.Product;
import io.epochwatch.rinex.write.NavigationWriter;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs the {@code anubis} command from start to end. It groups the input files by site, checks each
 * site with a {@link SiteCheck}, and writes the reports, the merged navigation file and the log.
 */
public final class AnubisRun {
  private final PrintWriter out;
  private final PrintWriter err;
  private final Arguments arguments;
  private final Configuration config;
  private final AnubisLog log;
  private final InputSet observations;
  private final InputSet navigation;

  public AnubisRun(PrintWriter out, PrintWriter err, Arguments arguments) throws IOException {
    this.out = out;
    this.err = err;
    this.arguments = arguments;
    config = new Configuration(arguments, System.in, Instant.now());
    log = new AnubisLog(out, err, config.outputs(), !arguments.has(Arguments.Flag.NO_TIME_STAMPS));
    ReadOptions options = ReadOptions.DEFAULT.withDate(arguments.date());
    observations = InputSet.scan(config.observations(), List.of(), options);
    navigation = InputSet.scan(List.of(), config.navigation(), options.withFilter(config.filter()));
  }

  /** Returns the exit status. */
  public int run() throws IOException {
    Path saveTo = arguments.saveTo();
    boolean noInput = config.observations().isEmpty() && config.navigation().isEmpty();
    if (saveTo != null) {
      write(saveTo, config.toXml());
      if (noInput) {
        return ExitStatus.DONE;
      }
    }
    if (noInput) {
      throw new BadInputException(
          "no input is named; give -x FILE or :inputs:rinexo FILE, or see 'epochwatch anubis -h'");
    }
    if (arguments.has(Arguments.Flag.THIN)
        || (arguments.has(Arguments.Flag.THIN_UNLESS_OUTPUT) && !config.outputs().writesAny())) {
      return inspect();
    }
    refuseInput(log.file());
    makeFolder(log.file());
    try {
      log.note(Product.NAME_AND_VERSION);
      report();
    } catch (ExplainedException e) {
      log.fail(String.valueOf(e.getMessage()));
    } finally {
      log.save();
    }
    return log.failed() ? ExitStatus.BAD_INPUT : ExitStatus.DONE;
  }

  private List<FileProblem> unusableFiles() {
    List<FileProblem> problems = new ArrayList<>(observations.problems());
    problems.addAll(navigation.problems());
    return problems;
  }

  /** Anubis's thin mode: reads the inputs and prints their problems, but writes no report. */
  private int inspect() {
    List<FileProblem> problems = unusableFiles();
    List<String> remarks = new ArrayList<>(navigation.navigation().warnings());
    problems.addAll(navigation.navigation().damage());
    for (StationFiles file : observations.separateFiles()) {
      ReadResult result = file.read(record -> {});
      remarks.addAll(result.warnings());
      problems.addAll(result.damage());
    }
    problems.forEach(problem -> remarks.add(problem.toString()));
    remarks.forEach(remark -> err.println("*** " + Text.printable(remark)));
    return problems.isEmpty() ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private void report() throws IOException {
    config.warnings().forEach(log::warn);
    unusableFiles().forEach(problem -> log.fail(config.placed(problem)));
    if (observations.hasNavigationFiles()) {
      log.warn("<rinexo> names navigation files; they are read only from <rinexn> and <sp3>");
    }
    Configuration.Outputs outputs = config.outputs();
    boolean reports = outputs.xtr() != null || outputs.xml() != null;
    if (!outputs.lacking().isEmpty()) {
      String refusal =
          "the output "
              + String.join(" and ", outputs.lacking())
              + " is not written; there are <xtr>, <xml>, <rinexn> and <rinexn3>";
      if (!outputs.writesAny()) {
        throw new BadInputException(refusal);
      }
      log.warn(refusal);
    }
    if (!outputs.writesAny()) {
      throw new BadInputException(
          "no output is named; give :outputs:xtr FILE or :outputs:xml FILE");
    }
    List<StationFiles> sites = reports ? sites() : List.of();
    checkOutputs(sites);
    if (config.navigation().isEmpty()) {
      log.note(
          "<rinexn> and <sp3> name no file; elevations, expected counts and positions need orbits");
    }
    for (StationFiles site : sites) {
      report(site);
    }
    Navigation messages = navigation.navigation();
    messages.warnings().forEach(log::warn);
    messages.damage().forEach(problem -> log.fail(problem.toString()));
    for (OutputName merged : outputs.navigation()) {
      merge(messages, merged.of("BRDC"));
    }
  }

  private List<StationFiles> sites() {
    Map<String, List<InputFile>> byName = new LinkedHashMap<>();
    for (InputFile file : observations.observationFiles()) {
      String site = StationName.asAnubis(file.path());
      if (config.sites().wants(site)) {
        log.detail(() -> site + ": reading " + file.path() + ", " + file.format());
        byName.computeIfAbsent(site, name -> new ArrayList<>()).add(file);
      } else {
        log.note(file.path() + ": left out, since <rec> does not name " + site);
      }
    }
    for (String wanted : config.sites().wanted()) {
      if (byName.keySet().stream().noneMatch(site -> Sites.match(site, wanted))) {
        log.warn("<rec> names " + wanted + ", but no file's name begins so");
      }
    }
    if (byName.isEmpty() && !log.failed()) {
      log.fail("there is no file of observations to report");
    }
    List<StationFiles> sites = new ArrayList<>();
    for (Map.Entry<String, List<InputFile>> site : byName.entrySet()) {
      if (site.getValue().size() > 1 && !arguments.has(Arguments.Flag.POOL)) {
        log.warn(site.getKey() + ": its " + site.getValue().size() + " files make one report");
      }
      sites.add(observations.join(nameOf(site.getKey(), byName.keySet()), site.getValue()));
    }
    return sites;
  }

  /** The site's name as {@code <rec>} spells it, unless two sites would then share a name. */
  private String nameOf(String site, Set<String> all) {
    String written = config.sites().asWritten(site);
    if (written.equalsIgnoreCase(site)
        || all.stream().map(config.sites()::asWritten).filter(written::equals).count() == 1) {
      return written;
    }
    log.warn(
        "<rec> " + written + " stands for several sites, so " + site + " keeps its file's name");
    return site;
  }

  /**
   * Checks before any work is done that each report can be written, and overwrites no input or
   * other output.
   */
  private void checkOutputs(List<StationFiles> sites) throws IOException {
    Set<Path> taken = new HashSet<>(Set.of(log.file().toAbsolutePath().normalize()));
    for (OutputName name : Arrays.asList(config.outputs().xtr(), config.outputs().xml())) {
      for (int index = 0; name != null && index < sites.size(); index++) {
        Path file = name.of(sites.get(index).name());
        refuseInput(file);
        if (isDevice(file)) {
          continue;
        }
        if (!taken.add(file.toAbsolutePath().normalize())) {
          throw new BadInputException(
              file + ": is named for two outputs" + (index > 0 ? "; put $(rec) in the name" : ""));
        }
        makeFolder(file);
        WholeFile.check(file);
      }
    }
  }

  private static boolean isDevice(Path file) {
    return Terminal.isNamedBy(file)
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }

  private static void makeFolder(Path file) {
    Path folder = file.getParent();
    try {
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw new BadInputException(
          file + ": cannot be written: " + ExplainedException.describe(e), e);
    }
  }

  private void refuseInput(Path file) throws IOException {
    Path settings = arguments.file();
    if (observations.contains(file)
        || navigation.contains(file)
        || (settings != null && Files.exists(file) && Files.isSameFile(file, settings))) {
      throw new BadInputException(file + ": is one of the inputs; name another file to write");
    }
  }

  private void report(StationFiles site) throws IOException {
    SiteCheck check = new SiteCheck(config, site, navigation);
    Configuration.Outputs outputs = config.outputs();
    try {
      AnubisReport report = check.run();
      if (outputs.xtr() != null) {
        write(outputs.xtr().of(site.name()), report.xtr());
      }
      if (outputs.xml() != null) {
        write(outputs.xml().of(site.name()), report.xml(Instant.now()));
      }
    } catch (ExplainedException e) {
      log.fail(String.valueOf(e.getMessage()));
    }
    check.warnings().forEach(log::warn);
    check.damage().forEach(problem -> log.fail(problem.toString()));
  }

  private void merge(Navigation messages, Path file) throws IOException {
    ObservationFilter filter = config.filter();
    List<Ephemeris> kept = new ArrayList<>();
    for (Ephemeris message : messages.records()) {
      SystemFilter own = config.systemFilters().get(message.satellite().system());
      if (!(message instanceof PreciseEphemeris)
          && filter.systems().contains(message.satellite().system())
          && (own == null || (own.keeps(message.satellite()) && own.keeps(message)))
          && (filter.from() == null || !message.referenceTime().isBefore(filter.from()))
          && (filter.to() == null || message.referenceTime().isBefore(filter.to()))) {
        kept.add(message);
      }
    }
    if (kept.isEmpty()) {
      log.warn(file + " holds no message, since <rinexn> gives none for the period and systems");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    NavigationWriter.write(bytes, kept, navigation.options().leapSeconds(), Instant.now());
    refuseInput(file);
    write(file, bytes.toString(UTF_8));
  }

  private void write(Path file, String text) throws IOException {
    if (Terminal.isNamedBy(file)) {
      out.print(text);
      return;
    }
    if (observations.contains(file) || navigation.contains(file)) {
      refuseInput(file);
    }
    makeFolder(file);
    WholeFile.writeText(file, text);
    log.note("wrote " + file);
  }
}
