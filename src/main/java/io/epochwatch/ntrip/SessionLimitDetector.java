package io.epochwatch.ntrip;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Remembers each account's latest request. A caster that allows an account only so many sessions
 * closes an old one just as a new one is asked for, and says nothing else. Thread-safe.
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

  /** A request that opened no session has displaced none. */
  void refused(Request request) {
    Account account = account(request.url());
    if (account != null) {
      latest.remove(account, request);
    }
  }

  /** What to add to the news that the caster has just closed this request's session; or nothing. */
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
