package io.epochwatch.qc.state;

import io.epochwatch.gnss.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A small map from signal to a check's state for that signal, which can be stored in a snapshot.
 * The entries are sorted by signal. There are so few that a linear search is faster than hashing.
 */
public final class SignalMap<T extends State.Part> implements State.Part {
  private final Supplier<T> blank;
  private Object[] values = new Object[0];
  private short[] keys = new short[0];

  /** {@code blank} makes the value of a signal that is new to the map. */
  public SignalMap(Supplier<T> blank) {
    this.blank = blank;
  }

  public int size() {
    return keys.length;
  }

  public Signal signalAt(int position) {
    return Signal.ofIndex(keys[position]);
  }

  @SuppressWarnings("unchecked") // A list would cost each look-up one more miss of the cache.
  public T valueAt(int position) {
    return (T) values[position];
  }

  public List<Signal> signals() {
    List<Signal> signals = new ArrayList<>(size());
    for (int position = 0; position < size(); position++) {
      signals.add(signalAt(position));
    }
    return signals;
  }

  public @Nullable T find(Signal signal) {
    short[] known = keys;
    int key = signal.index();
    for (int position = 0; position < known.length; position++) {
      if (known[position] == key) {
        return valueAt(position);
      }
    }
    return null;
  }

  /** The signal's value, which is added if it is missing. */
  public T get(Signal signal) {
    T found = find(signal);
    return found != null ? found : insert(signal.index());
  }

  public void clear() {
    keys = new short[0];
    values = new Object[0];
  }

  public void removeIf(Predicate<Signal> unwanted) {
    int kept = 0;
    for (int position = 0; position < keys.length; position++) {
      if (!unwanted.test(signalAt(position))) {
        keys[kept] = keys[position];
        values[kept++] = values[position];
      }
    }
    keys = Arrays.copyOf(keys, kept);
    values = Arrays.copyOf(values, kept);
  }

  private int positionFor(int key) {
    int position = 0;
    while (position < keys.length && keys[position] < key) {
      position++;
    }
    return position;
  }

  private T insert(int key) {
    int position = positionFor(key);
    keys = Arrays.copyOf(keys, keys.length + 1);
    System.arraycopy(keys, position, keys, position + 1, keys.length - 1 - position);
    keys[position] = (short) key;
    T value = blank.get();
    values = Arrays.copyOf(values, keys.length);
    System.arraycopy(values, position, values, position + 1, keys.length - 1 - position);
    values[position] = value;
    return value;
  }

  @Override
  public void transfer(State state) {
    int size = state.count(size());
    if (state.restoring()) {
      clear();
    }
    for (int position = 0; position < size; position++) {
      int key = state.of(state.restoring() ? 0 : keys[position]);
      (state.restoring() ? insert(key) : valueAt(position)).transfer(state);
    }
  }
}
