package io.epochwatch.anubis.config;

import io.epochwatch.gnss.GpsTime;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The sites that {@code <gen><rec>} asks for, and what the {@code <rec>} elements say of them. */
public final class Sites {
  private static final int SHORT_NAME = 4;
  private static final int LONG_NAME = 9;
  private static final int UNDERSCORES_OF_LONG_NAME = 5;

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

  /** Nine characters of a file name with five underscores or more, else four; in capitals. */
  public static String nameOf(Path file) {
    String name = String.valueOf(file.getFileName());
    boolean longName = name.length() - name.replace("_", "").length() >= UNDERSCORES_OF_LONG_NAME;
    return name.substring(0, Math.min(name.length(), longName ? LONG_NAME : SHORT_NAME))
        .toUpperCase(Locale.ROOT);
  }

  /** Whether two names are of one site: a short name stands for every long one that it begins. */
  public static boolean match(String a, String b) {
    return a.equalsIgnoreCase(b)
        || ((a.length() == SHORT_NAME || b.length() == SHORT_NAME)
            && a.regionMatches(true, 0, b, 0, SHORT_NAME));
  }

  /** Empty for all. */
  public List<String> wanted() {
    return wanted;
  }

  public boolean wants(String site) {
    for (String name : wanted) {
      if (match(name, site)) {
        return true;
      }
    }
    return wanted.isEmpty();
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
