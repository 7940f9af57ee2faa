package io.epochwatch.input.filter;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rinex.declared.DeclaredSpan;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which observations the user wants from the input, as set by {@code --from}, {@code --to}, {@code
 * --systems} and {@code --interval}. {@link TimeSpanFilter} and {@link Decimator} apply it.
 *
 * @param from the first instant kept; null for no bound
 * @param to the first instant no longer kept; null for no bound
 * @param intervalSeconds keeps the epochs at multiples of this; zero keeps all
 */
public record ObservationFilter(
    @Nullable GpsTime from, @Nullable GpsTime to, Set<GnssSystem> systems, double intervalSeconds) {
  public static final ObservationFilter NONE =
      new ObservationFilter(null, null, Set.copyOf(GnssSystem.ALL), 0);

  /** The span and interval that the user asks for by this filter. */
  public DeclaredSpan declaredSpan() {
    return DeclaredSpan.of(DeclaredSpan.Source.OPTIONS, from, to, intervalSeconds);
  }

  public ObservationFilter {
    systems = Set.copyOf(systems);
  }
}
