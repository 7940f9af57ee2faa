package io.epochwatch.download;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Gets the files of one {@link DatedAddress}, within limits of size and time. It follows redirects,
 * but never from HTTPS to HTTP, and sends the login only to the server that the user named. A
 * request for a file that was fetched before is conditional (RFC 9110, section 13), so an unchanged
 * file is not sent again.
 */
public final class Downloader {
  /** A day's merged navigation file of all systems has about 10 MB before compression. */
  public static final int MAX_BYTES = 50_000_000;

  public static final String TOO_LARGE = "the file is larger than the limit of 50 MB";

  /** For a whole file with its redirects. A compressed day of 1.5 MB then needs 100 kbit/s. */
  public static final Duration TIME_LIMIT = Duration.ofMinutes(2);

  private static final Duration ANSWER_TIME_LIMIT = Duration.ofSeconds(20);
  private static final int MAX_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  /** The headers by which a server recognises the version of a file that it has sent. */
  public record Version(@Nullable String entityTag, @Nullable String lastModified) {
    public static final Version NONE = new Version(null, null);
  }

  /** A file's bytes as the server sent them. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Download(byte[] bytes, Version version) {}

  /** Says why a file was not fetched, without the address. */
  public static final class Failure extends Exception {
    private static final long serialVersionUID = 1L;
    private final boolean concernsServer;

    private Failure(String reason, boolean concernsServer) {
      super(reason);
      this.concernsServer = concernsServer;
    }

    /** Whether the server's other files would fail too, as when it cannot be reached. */
    public boolean concernsServer() {
      return concernsServer;
    }
  }

  private final DatedAddress address;
  private final Duration timeLimit;
  private final HttpRoute route;

  /**
   * Creates a downloader without connecting.
   *
   * @throws BadInputException if the address's certificates cannot be read
   */
  public Downloader(DatedAddress address, Duration timeLimit) {
    this.address = address;
    this.timeLimit = timeLimit;
    route = new HttpRoute(address.proxy(), address.caFile());
  }

  /** Returns the file, or null if it is still the version that the caller has. */
  public @Nullable Download get(URI file, Version known) throws Failure, InterruptedException {
    long deadlineNanos = System.nanoTime() + timeLimit.toNanos();
    URI next = file;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      boolean withLogin = address.login() != null && mayGetLogin(file, next);
      HttpResponse<Optional<byte[]>> answer = send(next, withLogin, known, deadlineNanos);
      int status = answer.statusCode();
      if (status == 200) {
        return new Download(
            answer.body().orElseThrow(() -> new Failure(TOO_LARGE, false)),
            new Version(header(answer, "ETag"), header(answer, "Last-Modified")));
      } else if (status == 304 && !known.equals(Version.NONE)) {
        return null;
      } else if (!REDIRECTS.contains(status)) {
        throw refusal(status, withLogin);
      }
      next = redirected(next, header(answer, "Location"));
    }
    throw new Failure("the server redirects more than " + MAX_REDIRECTS + " times", false);
  }

  /** Whether the server is the one that the user named, or the same host on the HTTPS port. */
  private static boolean mayGetLogin(URI named, URI next) {
    boolean sameScheme = named.getScheme().equalsIgnoreCase(next.getScheme());
    return named.getHost().equalsIgnoreCase(next.getHost())
        && (sameScheme ? port(named) == port(next) : port(next) == 443);
  }

  private static int port(URI address) {
    return address.getPort() >= 0 ? address.getPort() : isSecure(address) ? 443 : 80;
  }

  private static boolean isSecure(URI address) {
    return "https".equalsIgnoreCase(address.getScheme());
  }

  private static URI redirected(URI from, @Nullable String location) throws Failure {
    URI to;
    try {
      to = location == null ? null : from.resolve(new URI(location));
    } catch (URISyntaxException e) {
      to = null;
    }
    if (to == null || to.getHost() == null || !to.getScheme().matches("(?i)https?")) {
      throw new Failure("the server redirects to something that is no HTTP address", false);
    }
    if (isSecure(from) && !isSecure(to)) {
      throw new Failure("the server redirects from HTTPS to HTTP, which is not followed", false);
    }
    return to;
  }

  private HttpResponse<Optional<byte[]>> send(
      URI file, boolean withLogin, Version known, long deadlineNanos)
      throws Failure, InterruptedException {
    CompletableFuture<HttpResponse<Optional<byte[]>>> answer;
    try {
      HttpRequest.Builder request =
          route.request(file, withLogin ? address.login() : null).timeout(ANSWER_TIME_LIMIT);
      if (known.entityTag != null) {
        request.header("If-None-Match", known.entityTag);
      } else if (known.lastModified != null) {
        request.header("If-Modified-Since", known.lastModified);
      }
      answer = route.client().sendAsync(request.build(), LimitedBody::new);
    } catch (IllegalArgumentException e) {
      throw new Failure("the address is not valid", false);
    }
    try {
      return answer.get(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new Failure("the file did not come within " + timeLimit.toSeconds() + " s", true);
    } catch (ExecutionException e) {
      throw new Failure(route.describe(e, "the server", ANSWER_TIME_LIMIT), true);
    } finally {
      answer.cancel(true);
    }
  }

  private Failure refusal(int status, boolean withLogin) {
    String reason =
        switch (status) {
          case 401 ->
              withLogin
                  ? "the server refuses the login"
                  : address.login() == null
                      ? "the server asks for a login"
                      : "the server redirects to another that asks for a login";
          case 403 -> "access is forbidden";
          case 404, 410 -> "the server has no such file";
          case 407 -> "the proxy asks for another login";
          default -> "the server answers with an error";
        };
    return new Failure(
        reason + " (" + status + ")", status == 401 || status == 407 || status == 429);
  }

  private static @Nullable String header(HttpResponse<?> answer, String name) {
    return answer.headers().firstValue(name).orElse(null);
  }
}
