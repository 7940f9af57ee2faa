package io.epochwatch.anubis.config;

import io.epochwatch.failure.BadInputException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The {@code <qc>} element.
 *
 * @param verbosities zero is off; a negative one computes the section without printing it
 * @param stepSeconds between the rows of time series, and between multipath windows
 * @param columns of a satellite grid, and the highest number that enters multipath and strength
 * @param kinematic directions are seen from each step's own position
 * @param expectDeliveredOnly a signal is expected only from the satellites that delivered it
 * @param exactPasses a pass always ends at the horizon, where some of Anubis's run on
 */
public record QcSettings(
    Map<Section, Integer> verbosities,
    int stepSeconds,
    int gapSeconds,
    int pieceSeconds,
    int columns,
    int multipathEpochs,
    double multipathSigmas,
    double maskDegrees,
    int positionSeconds,
    boolean kinematic,
    boolean expectDeliveredOnly,
    boolean exactPasses,
    HealthUse health,
    KpiLimits limits) {
  public static final double HIGHEST_MASK_DEGREES = 25;

  private static final int DAY_SECONDS = 86_400;
  private static final int MOST_VERBOSE = 9;

  /** What an unhealthy satellite is left out of. Each includes those before it. */
  public enum HealthUse {
    POSITION,
    STATISTICS,
    ALL
  }

  /** The errors and the dilution up to which a position counts as good. */
  public record KpiLimits(double horizontalMeters, double verticalMeters, double dop) {}

  /** The defaults, changed by words such as {@code sec_snr=1} that an option gave. */
  public static QcSettings of(String option, List<String> assignments) {
    Element qc = new Element("qc", option);
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new BadInputException(option + " wants NAME=VALUE, not '" + assignment + "'");
      }
      qc.set(assignment.substring(0, equals), assignment.substring(equals + 1), option);
    }
    List<String> warnings = new ArrayList<>();
    QcSettings settings = read(qc, true, true, warnings);
    qc.nameUnread(warnings);
    if (!warnings.isEmpty()) {
      throw new BadInputException(warnings.get(0));
    }
    return settings;
  }

  static QcSettings read(Element qc, boolean kpi, boolean checkHealth, List<String> warnings) {
    Map<Section, Integer> verbosities = new EnumMap<>(Section.class);
    for (Section section : Section.values()) {
      Setting setting = qc.attribute(section.attribute, Integer.toString(section.defaultVerbosity));
      int verbosity = Math.min(MOST_VERBOSE, setting.integer(-99, 99));
      if (section == Section.KPI && verbosity > 0 && !kpi) {
        warnings.add(setting.place() + ": sec_kpi has no effect without -g");
        verbosity = 0;
      }
      verbosities.put(section, verbosity);
    }
    Setting epochs = qc.attribute("mpx_nep", "15");
    Setting sigmas = qc.attribute("mpx_lim", "5");
    Setting mask = qc.attribute("ele_cut", "10");
    int epochCount = epochs.integer(0, 3600);
    double sigmaFactor = sigmas.number(0, 1000);
    double maskDegrees = mask.number(-90, 90);
    HealthUse health = health(qc.attribute("use_health", "all"), warnings);
    return new QcSettings(
        verbosities,
        qc.attribute("int_stp", "900").integer(1, DAY_SECONDS),
        qc.attribute("int_gap", "600").integer(0, 366 * DAY_SECONDS),
        qc.attribute("int_pcs", "1800").integer(0, 366 * DAY_SECONDS),
        qc.attribute("col_sat", "36").integer(1, 99),
        (int) taken(epochs, epochCount, epochCount < 5 ? 15 : epochCount, warnings),
        taken(sigmas, sigmaFactor, sigmaFactor < 1 ? 5 : sigmaFactor, warnings),
        taken(
            mask, maskDegrees, Math.max(0, Math.min(HIGHEST_MASK_DEGREES, maskDegrees)), warnings),
        qc.attribute("pos_int", "900").integer(1, DAY_SECONDS),
        qc.attribute("pos_kin", "false").isTrue(),
        qc.attribute("sat_rec", "false").isTrue(),
        qc.attribute("sky_exact", "false").isTrue(),
        checkHealth ? health : HealthUse.POSITION,
        new KpiLimits(
            qc.attribute("max_hpe", "10").number(0, 1e6),
            qc.attribute("max_vpe", "10").number(0, 1e6),
            qc.attribute("max_dop", "30").number(0, 1e6)));
  }

  /** Anubis replaces some values that are out of its range; so do we, but not silently. */
  private static double taken(Setting setting, double given, double used, List<String> warnings) {
    if (used != given) {
      warnings.add(
          setting.place() + ": " + setting.name() + " is out of range; " + (int) used + " is used");
    }
    return used;
  }

  private static HealthUse health(Setting setting, List<String> warnings) {
    for (HealthUse use : HealthUse.values()) {
      if (use.name().equalsIgnoreCase(setting.value())) {
        return use;
      }
    }
    if (!setting.value().equals("3")) {
      warnings.add(
          setting.wants("position, statistics or all").getMessage()
              + "; it means all, as in Anubis");
    }
    return HealthUse.ALL;
  }

  public int verbosity(Section section) {
    return verbosities.getOrDefault(section, 0);
  }
}
