package io.epochwatch.cli.tools;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Lists a caster's streams. */
@Command(
    name = "sourcetable",
    description = "List the streams of an NTRIP caster.",
    footer = {
      "",
      "Examples:",
      "  epochwatch sourcetable ntrip://caster.example.org",
      "  epochwatch sourcetable 'ntrips://caster.example.org/*DEU0' --json"
    })
public final class SourcetableCommand implements Callable<Integer> {
  private static final List<String> HEADINGS =
      List.of("MOUNTPOINT", "PLACE", "COUNTRY", "LAT", "LON", "FORMAT", "SYSTEMS", "NEEDS");
  private static final int MAX_CELL_WIDTH = 32;

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "URL",
      description =
          "ntrip://[user:password@]host[:port] or ntrips://...; add /PATTERN, with * and ?, to"
              + " list only the mountpoints that match.")
  String address;

  @Option(names = "--json", description = "Print every field, as a JSON array.")
  boolean json;

  @Option(names = "--ca-file", paramLabel = "FILE", description = "PEM certificates to trust.")
  @Nullable Path caFile;

  @Override
  public Integer call() throws JsonProcessingException {
    SourceUrl url =
        SourceUrl.parse(SourceUrl.looksLikeUrl(address) ? address : "ntrip://" + address);
    String pattern = url.mountpoint().isEmpty() ? "*" : url.mountpoint();
    List<Sourcetable.Stream> all = fetch(url.server()).streams();
    List<Sourcetable.Stream> streams =
        all.stream().filter(row -> MountpointPatterns.matches(pattern, row.mountpoint())).toList();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      JsonMapper mapper = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
      out.println(mapper.writerWithDefaultPrettyPrinter().writeValueAsString(streams));
    } else {
      printTable(streams, out);
      String share = streams.size() == all.size() ? "" : streams.size() + " of ";
      String count = share + all.size() + (all.size() == 1 ? " stream" : " streams");
      spec.commandLine().getErr().println(count + " at " + url.server().authority());
    }
    return ExitStatus.DONE;
  }

  private Sourcetable fetch(Server given) {
    if (given.scheme() == Server.Scheme.TCP) {
      throw new BadInputException("a raw TCP port has no sourcetable; use ntrip:// or ntrips://");
    }
    Server caster =
        new Server(
            given.scheme(),
            given.host(),
            given.port(),
            given.credentials(),
            given.version(),
            caFile);
    try (NtripClient client = new NtripClient(1)) {
      return client.sourcetable(caster).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof LinkFailure failure) {
        throw new UnavailableException("no sourcetable: " + failure.detail(), e);
      }
      throw e;
    }
  }

  private static void printTable(List<Sourcetable.Stream> streams, PrintWriter out) {
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    streams.forEach(stream -> rows.add(cells(stream)));
    StringBuilder format = new StringBuilder();
    for (int i = 0; i < HEADINGS.size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      boolean numeric = HEADINGS.get(i).equals("LAT") || HEADINGS.get(i).equals("LON");
      format.append(numeric ? "%" : "%-").append(width).append("s  ");
    }
    for (List<String> row : rows) {
      out.println(String.format(Locale.ROOT, format.toString(), row.toArray()).stripTrailing());
    }
  }

  private static List<String> cells(Sourcetable.Stream stream) {
    boolean login = !stream.authentication().isEmpty() && !stream.authentication().equals("N");
    List<String> needs =
        Stream.of(login ? "login" : "", stream.fee() ? "fee" : "", stream.needsGga() ? "GGA" : "")
            .filter(need -> !need.isEmpty())
            .toList();
    return List.of(
        Text.excerpt(stream.mountpoint()),
        cell(stream.identifier()),
        cell(stream.country()),
        degrees(stream.latitudeDegrees()),
        degrees(stream.longitudeDegrees()),
        cell(stream.format()),
        cell(stream.systems()),
        String.join(", ", needs));
  }

  private static String cell(String text) {
    return Text.excerpt(
        text.length() > MAX_CELL_WIDTH ? text.substring(0, MAX_CELL_WIDTH - 3) + "..." : text);
  }

  private static String degrees(@Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, "%.2f", value);
  }
}
