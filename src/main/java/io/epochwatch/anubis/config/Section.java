package io.epochwatch.anubis.config;

/**
 * The sections of Anubis's xtr report, in the order in which they are printed. Each has its
 * attribute in {@code <qc>}, its title and its default verbosity.
 */
public enum Section {
  SUMMARY("sec_sum", "Summary statistics", 1),
  HEADER("sec_hdr", "Header information", 1),
  ESTIMATES("sec_est", "Estimated values", 1),
  TYPES("sec_obs", "Observation types", 1),
  BANDS("sec_bnd", "Band available", 1),
  GAPS("sec_gap", "Gaps & Pieces", 1),
  PREPROCESSING("sec_pre", "Preprocessing results", 1),
  ELEVATION("sec_ele", "Elevation & Azimuth", 1),
  MULTIPATH("sec_mpx", "Code multipath", 1),
  STRENGTH("sec_snr", "Signal to noise ratio", 0),
  SATELLITES("sec_sat", "Satellite information", 1),
  KPI("sec_kpi", "Key-parameter indicators", 0);

  final String attribute;
  final int defaultVerbosity;
  private final String title;

  Section(String attribute, String title, int defaultVerbosity) {
    this.attribute = attribute;
    this.title = title;
    this.defaultVerbosity = defaultVerbosity;
  }

  public String title() {
    return title;
  }
}
