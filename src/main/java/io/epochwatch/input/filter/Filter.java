package io.epochwatch.input.filter;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rinex.claim.Claim;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The observations to keep.
 *
 * @param from the first instant kept; null for no bound
 * @param to the first instant no longer kept; null for no bound
 * @param intervalSeconds keeps the epochs at multiples of this; zero keeps all
 */
public record Filter(
    @Nullable GpsTime from, @Nullable GpsTime to, Set<GnssSystem> systems, double intervalSeconds) {
  public static final Filter NONE = new Filter(null, null, Set.copyOf(GnssSystem.ALL), 0);

  /** The span and interval that the user asks for by this filter. */
  public Claim claim() {
    return Claim.of(Claim.Claimant.OPTIONS, from, to, intervalSeconds);
  }

  public Filter {
    systems = Set.copyOf(systems);
  }
}
