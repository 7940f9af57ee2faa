package io.epochwatch.qc.state;

import java.util.List;
import java.util.stream.Stream;

/**
 * Dictionary encoding for an enum that a snapshot holds very often. The constants' names are stored
 * once, at the first use in each section, and every later use stores only an index into that list.
 * So constants can be added and reordered without breaking stored snapshots.
 */
public final class EnumDictionary<E extends Enum<E>> {
  private final Class<E> type;
  private final List<E> constants;
  private final List<String> namesInVersion1;

  /**
   * @param namesInVersion1 the order of format 1, which stored no names. It is never edited.
   */
  public EnumDictionary(Class<E> type, String... namesInVersion1) {
    this.type = type;
    this.constants = List.of(type.getEnumConstants());
    this.namesInVersion1 = List.of(namesInVersion1);
  }

  /** The length of an array with a value for each constant. */
  public int size() {
    return constants.size();
  }

  public E transfer(State state, E value) {
    return constants.get(ordinals(state)[state.of(value.ordinal())]);
  }

  /** Transfers a value for each constant, in place. One that the snapshot lacks stays as it is. */
  public void fill(State state, long[] byOrdinal) {
    for (int ordinal : ordinals(state)) {
      byOrdinal[ordinal] = state.of(byOrdinal[ordinal]);
    }
  }

  public void fill(State state, double[] byOrdinal) {
    for (int ordinal : ordinals(state)) {
      byOrdinal[ordinal] = state.of(byOrdinal[ordinal]);
    }
  }

  /** Today's ordinal for each index in the stored list of names. */
  private int[] ordinals(State state) {
    int[] ordinals = state.dictionaries.get(this);
    if (ordinals == null) {
      Stream<String> names =
          state.version() == 1
              ? namesInVersion1.stream()
              : state.list(constants.stream().map(Enum::name).toList(), "", State::of).stream();
      ordinals = names.mapToInt(name -> State.constant(type, name).ordinal()).toArray();
      state.dictionaries.put(this, ordinals);
    }
    return ordinals;
  }
}
