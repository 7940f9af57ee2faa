package io.epochwatch.qc.slip;

final class Tune {
  static final String TRACE = System.getProperty("trace", "");

  static double of(String name, double value) {
    return Double.parseDouble(System.getProperty(name, "" + value));
  }
}
