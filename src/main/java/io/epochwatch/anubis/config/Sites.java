package io.epochwatch.anubis.config;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.station.StationName;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The site settings of an Anubis configuration. {@code <gen><rec>} selects sites by name, and each
 * top-level {@code <rec>} element gives a {@link SiteDescription}, optionally for a limited time.
 */
public final class Sites {

  private record Described(
      String id, @Nullable GpsTime begin, @Nullable GpsTime end, SiteDescription description) {}

  private final List<String> wanted;
  private final List<Described> described = new ArrayList<>();

  Sites(Element config) {
    wanted = config.child("gen").child("rec").text().words();
    for (Element rec : config.all("rec")) {
      String id = rec.optional("id").value();
      id = id.isEmpty() ? rec.optional("name").value() : id;
      SiteDescription always = SiteDescription.NONE.with(rec);
      described.add(new Described(id, null, null, always));
      for (Element set : rec.all("set")) {
        GpsTime begin = set.optional("beg").time();
        described.add(new Described(id, begin, set.optional("end").time(), always.with(set)));
      }
    }
  }

  /**
   * Whether two names mean the same site. A four-character name matches any longer name that starts
   * with it.
   */
  public static boolean match(String a, String b) {
    return a.equalsIgnoreCase(b)
        || ((a.length() == StationName.SHORT_LENGTH || b.length() == StationName.SHORT_LENGTH)
            && a.regionMatches(true, 0, b, 0, StationName.SHORT_LENGTH));
  }

  /** The selected site names. An empty list selects all sites. */
  public List<String> wanted() {
    return wanted;
  }

  public boolean wants(String site) {
    return wanted.isEmpty() || wanted.stream().anyMatch(name -> match(name, site));
  }

  /**
   * The site's name as {@code <rec>} spells it, or unchanged if it is not listed. An exact match is
   * preferred.
   */
  public String asWritten(String site) {
    return wanted.stream()
        .filter(site::equalsIgnoreCase)
        .findFirst()
        .or(() -> wanted.stream().filter(name -> match(name, site)).findFirst())
        .orElse(site);
  }

  /** The description that holds at the time. */
  public SiteDescription description(String site, GpsTime time) {
    SiteDescription found = SiteDescription.NONE;
    for (Described entry : described) {
      if ((entry.id().isEmpty() ? found.equals(SiteDescription.NONE) : match(entry.id(), site))
          && (entry.begin() == null || !time.isBefore(entry.begin()))
          && (entry.end() == null || !time.isAfter(entry.end()))) {
        found = entry.description();
      }
    }
    return found;
  }
}
