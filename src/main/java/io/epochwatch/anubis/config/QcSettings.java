package io.epochwatch.anubis.config;

import io.epochwatch.failure.BadInputException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The options of an Anubis report, from the attributes of the configuration's {@code <qc>} element
 * or from {@code --qc}. They say which sections are written and how the figures are computed.
 *
 * @param verbosities the detail of each section; 0 is off, and a negative value computes the
 *     section without printing it
 * @param stepSeconds {@code int_stp}: the time between rows of a time series, and between multipath
 *     windows
 * @param gapSeconds {@code int_gap}: a longer time between two epochs is a gap
 * @param pieceSeconds {@code int_pcs}: a shorter run of data beside a gap is a "piece"
 * @param columns {@code col_sat}: the number of satellite columns; higher satellite numbers are
 *     left out of multipath and signal strength
 * @param kinematic {@code pos_kin}: elevations and azimuths use the latest fix instead of one
 *     position
 * @param expectDeliveredOnly {@code sat_rec}: a signal is expected only from satellites that
 *     delivered it
 * @param exactPasses {@code sky_exact}: every pass ends at the horizon, which not all of Anubis's
 *     do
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

  /**
   * Which results leave out unhealthy satellites ({@code use_health}). Each value includes those
   * before it.
   */
  public enum HealthUse {
    POSITION,
    STATISTICS,
    ALL
  }

  /** The largest position errors and PDOP that the key-parameter indicators count as good. */
  public record KpiLimits(double horizontalMeters, double verticalMeters, double dop) {}

  /** The defaults, changed by assignments such as {@code sec_snr=1} from a command-line option. */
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
    qc.warnOfUnread(warnings);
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
        (int) replaced(epochs, epochCount, epochCount < 5 ? 15 : epochCount, warnings),
        replaced(sigmas, sigmaFactor, sigmaFactor < 1 ? 5 : sigmaFactor, warnings),
        replaced(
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

  /**
   * Returns {@code used}, and warns if it is not what the user gave. Anubis also replaces such
   * values.
   */
  private static double replaced(
      Setting setting, double given, double used, List<String> warnings) {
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
