package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.product.Product;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the HTTP-style request that asks a caster for a mountpoint's stream, or for its
 * sourcetable if the mountpoint is empty. After a refusal, it gives the next variant to try: the
 * other NTRIP version, or another encoding of a mountpoint that is not ASCII.
 *
 * @param spelling the index in {@link #spellings} of the encoding that is sent
 * @param gga the position for a virtual station, if any
 */
record NtripRequest(SourceUrl url, boolean version2, int spelling, @Nullable Gga gga) {
  static final String USER_AGENT =
      "User-Agent: NTRIP " + Product.NAME + "/" + Product.VERSION + "\r\n";

  private static final String LITERAL_IN_PATH = "-._~/!$&'()*+,;=:";

  /** The first request to a server, in the version that its settings prefer. */
  static NtripRequest first(SourceUrl url) {
    return new NtripRequest(url, url.server().version() != Server.Version.V1, 0, null);
  }

  NtripRequest at(@Nullable Gga position) {
    return new NtripRequest(url, version2, spelling, position);
  }

  boolean mayChangeVersionAfter(LinkFailure failure) {
    return failure.blamesVersion() && url.server().version() == Server.Version.AUTO;
  }

  NtripRequest inOtherVersion() {
    return new NtripRequest(url, !version2, spelling, gga);
  }

  /** Returns the request with the next encoding of the mountpoint, wrapping round to the first. */
  NtripRequest inNextSpelling() {
    return new NtripRequest(url, version2, (spelling + 1) % spellings().size(), gga);
  }

  boolean wantsSourcetable() {
    return url.mountpoint().isEmpty();
  }

  /**
   * Returns the bytes to send.
   *
   * @param forwarder the proxy that forwards the request, or null if it goes directly or by tunnel
   */
  byte[] toBytes(@Nullable HttpProxy forwarder) {
    Server server = url.server();
    StringBuilder text =
        new StringBuilder(forwarder == null ? "GET " : "GET http://" + server.authority());
    text.append('/').append(spellings().get(spelling));
    text.append(version2 ? " HTTP/1.1\r\n" : " HTTP/1.0\r\n");
    text.append("Host: ").append(server.authority()).append("\r\n");
    text.append("Ntrip-Version: Ntrip/").append(version2 ? "2.0" : "1.0").append("\r\n");
    text.append(USER_AGENT);
    if (version2 && gga != null) {
      // A proxy that forwards the request, such as Squid, drops the sentences that follow it.
      text.append("Ntrip-GGA: ").append(gga.sentence(Instant.now()));
    }
    text.append("Accept: */*\r\nConnection: close\r\n");
    if (server.credentials() != null) {
      text.append("Authorization: ").append(server.credentials().basic()).append("\r\n");
    }
    if (forwarder != null) {
      text.append("Cache-Control: no-cache\r\n").append(forwarder.authorization());
    }
    return text.append("\r\n").toString().getBytes(ISO_8859_1);
  }

  /**
   * The ways to write the mountpoint, the likeliest first. Beyond ASCII, casters differ in their
   * encoding, and in whether they undo percent-encoding before they compare.
   */
  private List<String> spellings() {
    return (url.latin1() ? Stream.of(ISO_8859_1, UTF_8) : Stream.of(UTF_8, ISO_8859_1))
        .filter(
            charset -> charset.newEncoder().canEncode(url.mountpoint()) || charset.equals(UTF_8))
        .flatMap(charset -> Stream.of(path(charset, true), path(charset, false)))
        .distinct()
        .toList();
  }

  private String path(Charset charset, boolean escapesAll) {
    StringBuilder path = new StringBuilder();
    for (byte b : url.mountpoint().getBytes(charset)) {
      if (b < 0 ? !escapesAll : (Character.isLetterOrDigit(b) || LITERAL_IN_PATH.indexOf(b) >= 0)) {
        path.append((char) (b & 0xff));
      } else {
        path.append(String.format(Locale.ROOT, "%%%02X", b));
      }
    }
    return path.toString();
  }
}
