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

  /** Each signal, followed by its value. One array is smaller than two, and quicker to reach. */
  private Object[] entries = new Object[0];

  /** {@code blank} makes the value of a signal that is new to the map. */
  public SignalMap(Supplier<T> blank) {
    this.blank = blank;
  }

  public int size() {
    return entries.length / 2;
  }

  public Signal signalAt(int position) {
    return (Signal) entries[2 * position];
  }

  @SuppressWarnings("unchecked") // The array holds two types.
  public T valueAt(int position) {
    return (T) entries[2 * position + 1];
  }

  public List<Signal> signals() {
    List<Signal> signals = new ArrayList<>(size());
    for (int position = 0; position < size(); position++) {
      signals.add(signalAt(position));
    }
    return signals;
  }

  public @Nullable T find(Signal signal) {
    Object[] known = entries;
    for (int at = 0; at < known.length; at += 2) {
      if (known[at] == signal) {
        return valueAt(at >> 1);
      }
    }
    return null;
  }

  /** The signal's value, which is added if it is missing. */
  public T get(Signal signal) {
    T found = find(signal);
    return found != null ? found : insert(signal);
  }

  public void clear() {
    entries = new Object[0];
  }

  public void removeIf(Predicate<Signal> unwanted) {
    int kept = 0;
    for (int position = 0; position < size(); position++) {
      if (!unwanted.test(signalAt(position))) {
        System.arraycopy(entries, 2 * position, entries, 2 * kept++, 2);
      }
    }
    entries = Arrays.copyOf(entries, 2 * kept);
  }

  private T insert(Signal signal) {
    int position = 0;
    while (position < size() && signalAt(position).compareTo(signal) < 0) {
      position++;
    }
    int at = 2 * position;
    Object[] longer = Arrays.copyOf(entries, entries.length + 2);
    System.arraycopy(entries, at, longer, at + 2, entries.length - at);
    T value = blank.get();
    longer[at] = signal;
    longer[at + 1] = value;
    entries = longer;
    return value;
  }

  @Override
  public void transfer(State state) {
    int size = state.count(size());
    if (state.restoring()) {
      clear();
    }
    for (int position = 0; position < size; position++) {
      int key = state.of(state.restoring() ? 0 : signalAt(position).index());
      (state.restoring() ? insert(Signal.ofIndex(key)) : valueAt(position)).transfer(state);
    }
  }
}
