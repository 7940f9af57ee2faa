package io.epochwatch.cli.tools;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.config.ProxyReader;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.ntrip.SourcetableText;
import io.epochwatch.output.ExitStatus;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code sourcetable} command. It fetches an NTRIP caster's sourcetable and prints its streams
 * as a table or as JSON.
 */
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

  @Option(
      names = "--proxy",
      paramLabel = "URL",
      description = {"The HTTP proxy for reaching the caster:", "http://[user:password@]host:port"})
  @Nullable String proxy;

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
      SourcetableText.print(streams, out);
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
            caFile,
            proxy == null ? null : ProxyReader.ofFlag(proxy));
    try (NtripClient client = new NtripClient(1)) {
      return client.sourcetable(caster).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof LinkFailure failure) {
        throw new UnavailableException("no sourcetable: " + failure.detail(), e);
      }
      throw e;
    }
  }
}
