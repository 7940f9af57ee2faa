package io.epochwatch.gnss;

import org.jspecify.annotations.Nullable;

/**
 * A satellite by its RINEX name, such as {@code G24}. SBAS PRN 120 is {@code S20} and QZSS PRN 193
 * is {@code J01}. There is one instance of each, so {@code ==} compares them.
 */
public final class Satellite implements Comparable<Satellite> {
  /** The highest number within a system: the width of an MSM satellite mask. */
  public static final int MAX_NUMBER = 64;

  /** One more than the highest {@link #index}. */
  public static final int COUNT = GnssSystem.ALL.size() * MAX_NUMBER;

  private static final Satellite[] INSTANCES = new Satellite[COUNT];

  static {
    for (int index = 0; index < COUNT; index++) {
      INSTANCES[index] = new Satellite(index);
    }
  }

  private final int index;
  private final GnssSystem system;
  private final String name;

  private Satellite(int index) {
    this.index = index;
    this.system = GnssSystem.ALL.get(index / MAX_NUMBER);
    int number = index % MAX_NUMBER + 1;
    this.name = system.letter() + (number < 10 ? "0" : "") + number;
  }

  public static Satellite of(GnssSystem system, int number) {
    if (number < 1 || number > MAX_NUMBER) {
      throw new IllegalArgumentException("no satellite " + system.letter() + number);
    }
    return INSTANCES[system.ordinal() * MAX_NUMBER + number - 1];
  }

  public static Satellite ofIndex(int index) {
    return INSTANCES[index];
  }

  /** The satellite with a name such as {@code G24}. */
  public static Satellite parse(String name) {
    @Nullable GnssSystem system = name.length() == 3 ? GnssSystem.ofLetter(name.charAt(0)) : null;
    if (system == null) {
      throw new IllegalArgumentException("no satellite " + name);
    }
    return of(system, Integer.parseInt(name.substring(1).trim()));
  }

  public GnssSystem system() {
    return system;
  }

  /** From 1 to {@link #MAX_NUMBER}. */
  public int number() {
    return index % MAX_NUMBER + 1;
  }

  /** A dense key for arrays. Stored formats hold it, so it never changes. */
  public int index() {
    return index;
  }

  @Override
  public int compareTo(Satellite other) {
    return Integer.compare(index, other.index);
  }

  @Override
  public String toString() {
    return name;
  }
}
