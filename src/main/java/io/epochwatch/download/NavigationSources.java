package io.epochwatch.download;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.SourceUrl;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the user wants orbits to come from, as given by {@code nav} or {@code --nav}.
 *
 * @param paths files and folders on this machine
 */
public record NavigationSources(List<Path> paths, List<DatedAddress> addresses) {
  public static final NavigationSources NONE = new NavigationSources(List.of(), List.of());

  /** How often a file that may still grow is read again. GLONASS ephemerides last half an hour. */
  public static final Duration DEFAULT_REFRESH = Duration.ofMinutes(5);

  public NavigationSources {
    paths = List.copyOf(paths);
    addresses = List.copyOf(addresses);
  }

  /** Sorts the values of {@code --nav} into paths and addresses. */
  public static NavigationSources ofFlags(List<String> values, @Nullable HttpProxy proxy) {
    List<Path> paths = new ArrayList<>();
    List<DatedAddress> addresses = new ArrayList<>();
    for (String value : values) {
      try {
        if (SourceUrl.looksLikeUrl(value)) {
          addresses.add(DatedAddress.parse(value, proxy));
        } else if (value.matches(".*:.*@.*") && !Files.exists(Path.of(value))) {
          // It is not quoted, since it may be an address with a password and no scheme.
          throw new BadInputException(
              "neither a file nor an address that starts with http:// or https://");
        } else {
          paths.add(Path.of(value));
        }
      } catch (InvalidPathException e) {
        throw new BadInputException("--nav: not a valid path");
      } catch (BadInputException e) {
        throw new BadInputException("--nav: " + e.getMessage(), e);
      }
    }
    return new NavigationSources(paths, addresses);
  }
}
