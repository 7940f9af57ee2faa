package io.epochwatch.qc.state;

/**
 * One named and versioned part of a snapshot, usually the state of one check. {@link
 * State#sections} stores each with its name, version and length, so adding or changing one touches
 * no other.
 *
 * @param name identifies the section in stored snapshots, so it must never change
 * @param version the section's version in this release, which {@link State#version} returns. To add
 *     a field, raise it, and transfer the field only {@code if (state.version() >= N)}
 */
public record Section(String name, int version, State.Part part) {
  /** Formats 1 and 2 had one version for the whole snapshot, and sections count on from there. */
  public static final int FIRST_VERSION = 3;

  /** A section whose fields have not changed since it was introduced. */
  public Section(String name, State.Part part) {
    this(name, FIRST_VERSION, part);
  }
}
