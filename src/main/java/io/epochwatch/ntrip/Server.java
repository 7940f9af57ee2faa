package io.epochwatch.ntrip;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The address of an NTRIP caster or a raw TCP port, with the settings needed to connect to it:
 * credentials, NTRIP version, trusted certificates and proxy.
 *
 * @param host a name or an address; IPv6 without brackets
 * @param caFile PEM certificates to trust in place of the JVM's
 * @param proxy null for a direct connection
 */
public record Server(
    Scheme scheme,
    String host,
    int port,
    @Nullable Credentials credentials,
    Version version,
    @Nullable Path caFile,
    @Nullable HttpProxy proxy) {

  /** A server that is reached directly. */
  public Server(
      Scheme scheme,
      String host,
      int port,
      @Nullable Credentials credentials,
      Version version,
      @Nullable Path caFile) {
    this(scheme, host, port, credentials, version, caFile, null);
  }

  public Server through(@Nullable HttpProxy httpProxy) {
    return new Server(scheme, host, port, credentials, version, caFile, httpProxy);
  }

  public Server withoutLogin() {
    return new Server(scheme, host, port, null, version, caFile, proxy);
  }

  /** The protocol: NTRIP, NTRIP over TLS, or raw TCP with no request. */
  public enum Scheme {
    NTRIP,
    NTRIPS,
    TCP
  }

  /** The NTRIP version of the request. Answers of either version are always understood. */
  public enum Version {
    /** Version 2, and version 1 if the caster turns that down. */
    AUTO,
    V1,
    V2
  }

  /** Such as {@code caster.example.org:2101}. */
  public String authority() {
    return authority(host, port);
  }

  static String authority(String host, int port) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
