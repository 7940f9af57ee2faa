package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The accuracy that the slip detector must reach on each data set in the table of seeds 1 to 5 in
 * docs/methods/slips.md. Each limit is just beyond the worse of the results that {@link
 * PlantedSlipsTest} and {@link SlipTrialTest} measure.
 */
enum AccuracyTarget {
  TLSE_WITH_ORBITS(Station.TLSE, true, 2, "GJREC", 99.9, 99.9, 0, 0.01),
  TLSE_WITHOUT_ORBITS(Station.TLSE, false, 2, "GJREC", 99.9, 99.9, 0, 0.01),
  GRAS_WITHOUT_ORBITS(Station.GRAS, false, 2, "GJREC", 99.9, 99.8, 0, 0.01),
  TLSE_ON_ONE_BAND(Station.TLSE, true, 1, "GRE", 99.9, 99.9, 0, 0.01),
  ESBC_WITH_ORBITS(Station.ESBC, true, 2, "GJREC", 99.85, 99.4, 0, 0.02),
  ESBC_WITHOUT_ORBITS(Station.ESBC, false, 2, "GJREC", 99.85, 99.35, 0.1, 0.02),
  NYA1_DISTURBED(Station.NYA1, true, 2, "GE", 98.4, 92.3, 0.2, 0.02);

  final Station station;
  final boolean orbits;
  final int fewestBands;
  final String systems;
  private final double found;
  private final double exact;
  private final double wrong;
  private final double extra;

  AccuracyTarget(
      Station station,
      boolean orbits,
      int fewestBands,
      String systems,
      double found,
      double exact,
      double wrong,
      double extra) {
    this.station = station;
    this.orbits = orbits;
    this.fewestBands = fewestBands;
    this.systems = systems;
    this.found = found;
    this.exact = exact;
    this.wrong = wrong;
    this.extra = extra;
  }

  void assertMetBy(Trial.Score score) {
    assertThat(score.planted()).isGreaterThan(500);
    assertThat(score.foundPercent()).as("found: %s", score).isGreaterThanOrEqualTo(found);
    assertThat(score.exactPercent()).as("exact: %s", score).isGreaterThanOrEqualTo(exact);
    assertThat(score.wrongPercent()).as("wrong: %s", score).isLessThanOrEqualTo(wrong);
    assertThat(score.extraPerThousand()).as("extra: %s", score).isLessThanOrEqualTo(extra);
  }
}
