package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.product.Product;
import java.util.Locale;

/** An NTRIP request for a mountpoint, or for the sourcetable if that is empty. */
record NtripRequest(SourceUrl url, boolean version2) {
  private static final String LITERAL_IN_PATH = "-._~/!$&'()*+,;=:";

  /** The first request to a server, in the version that its settings prefer. */
  static NtripRequest first(SourceUrl url) {
    return new NtripRequest(url, url.server().version() != Server.Version.V1);
  }

  boolean mayChangeVersionAfter(LinkFailure failure) {
    return failure.blamesVersion() && url.server().version() == Server.Version.AUTO;
  }

  NtripRequest inOtherVersion() {
    return new NtripRequest(url, !version2);
  }

  boolean wantsSourcetable() {
    return url.mountpoint().isEmpty();
  }

  byte[] toBytes() {
    Server server = url.server();
    StringBuilder text = new StringBuilder("GET /").append(path());
    text.append(version2 ? " HTTP/1.1\r\n" : " HTTP/1.0\r\n");
    text.append("Host: ").append(server.authority()).append("\r\n");
    text.append("Ntrip-Version: Ntrip/").append(version2 ? "2.0" : "1.0").append("\r\n");
    text.append("User-Agent: NTRIP " + Product.NAME + "/").append(Product.VERSION).append("\r\n");
    text.append("Accept: */*\r\nConnection: close\r\n");
    if (server.credentials() != null) {
      text.append("Authorization: ").append(server.credentials().basic()).append("\r\n");
    }
    return text.append("\r\n").toString().getBytes(US_ASCII);
  }

  private String path() {
    StringBuilder path = new StringBuilder();
    for (byte b : url.mountpoint().getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || LITERAL_IN_PATH.indexOf(b) >= 0)) {
        path.append((char) b);
      } else {
        path.append(String.format(Locale.ROOT, "%%%02X", b));
      }
    }
    return path.toString();
  }
}
