package io.epochwatch.anubis.config;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;

/**
 * The marker, equipment and coordinates that the user gives for a site in a {@code <rec>} element
 * of an Anubis configuration. The report prints them beside the RINEX header's values.
 */
public record SiteDescription(
    String marker,
    String receiver,
    String antenna,
    Vector3 position,
    Vector3 eccentricityXyz,
    Enu eccentricity) {
  public static final SiteDescription NONE =
      new SiteDescription("", "", "", Vector3.ZERO, Vector3.ZERO, Enu.ZERO);

  private static final double FARTHEST_METERS = 1e8;

  /** This description with what the element changes. */
  SiteDescription with(Element element) {
    String named = element.optional("name").value() + " " + element.optional("domes").value();
    return new SiteDescription(
        named.isBlank() ? marker : named.strip(),
        text(element.optional("rec"), receiver),
        text(element.optional("ant"), antenna),
        vector(element, "", position),
        vector(element, "D", eccentricityXyz),
        new Enu(
            meters(element.optional("DE"), eccentricity.east()),
            meters(element.optional("DN"), eccentricity.north()),
            meters(element.optional("DU"), eccentricity.up())));
  }

  private static Vector3 vector(Element element, String prefix, Vector3 before) {
    return new Vector3(
        meters(element.optional(prefix + "X"), before.x()),
        meters(element.optional(prefix + "Y"), before.y()),
        meters(element.optional(prefix + "Z"), before.z()));
  }

  private static String text(Setting setting, String before) {
    return setting.isEmpty() ? before : setting.value();
  }

  private static double meters(Setting setting, double before) {
    return setting.isEmpty() ? before : setting.number(-FARTHEST_METERS, FARTHEST_METERS);
  }
}
