package io.epochwatch.qc.measure.slip;

import io.epochwatch.SharedData;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The real stations on which slips are planted. */
public enum Station {
  TLSE("TLSE00FRA_R_20240011200_15M_01S_MO", "BRDC00IGS_R_20240010000_01D_MN"),
  GRAS("GRAS00FRA_R_20223151700_15M_01S_MO"),
  ESBC("ESBC00DNK_R_20201770000_01D_30S_MO", "ESBC00DNK_R_20201770000_01D_MN"),
  NYA1(
      "NYA100NOR_S_20241270000_01D_30S_MO",
      "NYA100NOR_S_20241270000_01D_GN",
      "NYA100NOR_S_20241270000_01D_EN");

  private static final Map<Station, Recording> READ = new EnumMap<>(Station.class);

  private final String observations;
  private final String navigation;

  Station(String observations, String... navigation) {
    this.observations = observations;
    this.navigation = String.join(" ", navigation);
  }

  public String observations() {
    return "rinex/plain/" + observations + ".rnx.gz";
  }

  public List<String> navigation() {
    return Arrays.stream(navigation.split(" ", -1))
        .filter(name -> !name.isEmpty())
        .map(name -> "rinex/" + name + ".rnx.gz")
        .toList();
  }

  public Recording recording() {
    // Asked for even when cached, so that the test is known to need real data.
    SharedData.file(observations());
    synchronized (READ) {
      return READ.computeIfAbsent(
          this, unused -> Recording.of(observations(), navigation().toArray(String[]::new)));
    }
  }
}
