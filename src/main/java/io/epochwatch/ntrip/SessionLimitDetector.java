package io.epochwatch.ntrip;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Guesses when a caster has closed a stream because its account has too many sessions, so that the
 * operator can be told. Such a caster gives no reason: it just closes an old session when a new one
 * is requested. This class remembers each account's latest request, and gives a hint if another of
 * its streams closes within a second. It is thread-safe.
 */
final class SessionLimitDetector {

  private static final long AT_ONCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private record Account(String authority, Credentials login) {}

  /** A request for a mountpoint, at a reading of {@link System#nanoTime}. */
  record Request(SourceUrl url, long nanos) {}

  private final Map<Account, Request> latest = new ConcurrentHashMap<>();

  Request requested(SourceUrl url) {
    Request request = new Request(url, System.nanoTime());
    Account account = account(url);
    if (account != null) {
      latest.put(account, request);
    }
    return request;
  }

  /** Forgets a request that the caster refused, since it cannot have displaced a session. */
  void refused(Request request) {
    Account account = account(request.url());
    if (account != null) {
      latest.remove(account, request);
    }
  }

  /** Returns the text to append to "closed the connection", or nothing if no limit is suspected. */
  String hint(Request closed) {
    Account account = account(closed.url());
    Request other = account == null ? null : latest.get(account);
    if (other == null
        || other.equals(closed)
        || System.nanoTime() - other.nanos() > AT_ONCE_NANOS) {
      return "";
    }
    return " just as this account opened another stream: the caster may limit the sessions of an account";
  }

  private static @Nullable Account account(SourceUrl url) {
    Credentials login = url.server().credentials();
    return login == null ? null : new Account(url.server().authority(), login);
  }
}
