package io.epochwatch.gnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SatelliteTableTest {
  private final SatelliteTable<String> table = new SatelliteTable<>();

  @Test
  void keepsItsValuesAsItGrowsAndListsThemInOrder() {
    put("E02", "G05", "G64", "G01");

    assertThat(values()).containsExactly("G01", "G05", "G64", "E02");
    assertThat(table.find(Satellite.parse("G05"))).isEqualTo("G05");
    assertThat(table.find(Satellite.parse("E01"))).isNull();
    assertThat(table.find(Satellite.parse("E03"))).isNull();
  }

  @Test
  void removesValues() {
    put("G01", "G02", "R01");

    table.removeIf(name -> name.endsWith("1"));
    assertThat(values()).containsExactly("G02");
    table.clear();
    assertThat(values()).isEmpty();
  }

  private void put(String... names) {
    for (String name : names) {
      table.put(Satellite.parse(name), name);
    }
  }

  private List<String> values() {
    List<String> values = new ArrayList<>();
    table.forEach((satellite, value) -> values.add(value));
    return values;
  }
}
