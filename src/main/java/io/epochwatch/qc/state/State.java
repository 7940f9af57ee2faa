package io.epochwatch.qc.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Saves and restores a snapshot of an engine's state, in a compact binary form. Each class lists
 * its fields once, and the same code runs in both directions, so the two cannot drift apart:
 *
 * <pre>{@code
 * count = state.of(count); // saving writes count and returns it; restoring returns what was stored
 * }</pre>
 *
 * <p>The first byte is the format, {@link #VERSION}. A station's snapshot goes on with named {@link
 * Section}s, which have versions of their own. Within a section, fields are stored in the order in
 * which they are transferred.
 */
public final class State {
  /** The format that this release writes. It reads every earlier one. */
  public static final int VERSION = 3;

  /** The first size of the buffer for a small record, such as a station's evidence. */
  private static final int SMALL_RECORD_BYTES = 1 << 10;

  /** An object whose fields are stored in a snapshot. */
  public interface Part {
    /** Passes every field through the state, always in the same order. */
    void transfer(State state);
  }

  /** Saves and restores an immutable value. */
  public interface Codec<T> {
    /** Returns an equal value; {@code value} is only a placeholder while restoring. */
    T transfer(State state, T value);
  }

  /** The dictionaries of the present section, each with today's ordinal for every stored index. */
  Map<EnumDictionary<?>, int[]> dictionaries = new HashMap<>();

  private final boolean restoring;
  private int version;
  private ByteBuffer bytes;

  private State(boolean restoring, int version, ByteBuffer bytes) {
    this.restoring = restoring;
    this.version = version;
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
  }

  public static byte[] save(Consumer<State> fields) {
    return save(SMALL_RECORD_BYTES, fields);
  }

  /** Saves into a buffer that starts at {@code expectedBytes}, and doubles when it is full. */
  public static byte[] save(int expectedBytes, Consumer<State> fields) {
    State state = new State(false, VERSION, ByteBuffer.allocate(expectedBytes).put((byte) VERSION));
    fields.accept(state);
    return Arrays.copyOf(state.bytes.array(), state.bytes.position());
  }

  /**
   * Fills newly made objects from a snapshot.
   *
   * @throws LaterFormatException if a later release made it
   * @throws BadInputException if it is damaged
   */
  public static void restore(byte[] snapshot, Consumer<State> fields) {
    int version = snapshot.length == 0 ? 0 : snapshot[0] & 0xff;
    if (version < 1) {
      throw new BadInputException("the stored state is damaged at its first byte");
    }
    if (version > VERSION) {
      throw new LaterFormatException(
          "the stored state has format " + version + "; this release reads up to " + VERSION);
    }
    State state = new State(true, version, ByteBuffer.wrap(snapshot).position(1));
    try {
      fields.accept(state);
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException(
          "the stored state is damaged before byte " + state.bytes.position(), e);
    }
    if (state.bytes.hasRemaining()) {
      throw new BadInputException(
          "the stored state goes on past its end at byte " + state.bytes.position());
    }
  }

  public boolean restoring() {
    return restoring;
  }

  /** The version of the section that is being transferred, or outside sections the format. */
  public int version() {
    return version;
  }

  /**
   * Transfers a list of sections: their number, and for each its name, version, length and fields.
   * When restoring, a part whose section the snapshot lacks stays as it was made.
   *
   * @throws LaterFormatException if the snapshot has an unknown section, or a later version of one
   */
  public void sections(List<Section> sections) {
    int outerVersion = version;
    Map<EnumDictionary<?>, int[]> outerDictionaries = dictionaries;
    int count = count(sections.size());
    for (int i = 0; i < count; i++) {
      dictionaries = new HashMap<>();
      if (restoring) {
        restoreSection(named(of(""), sections));
      } else {
        saveSection(sections.get(i));
      }
    }
    version = outerVersion;
    dictionaries = outerDictionaries;
  }

  /** Restores from format 1 or 2, which stored the parts with these names one after another. */
  public void unframedSections(List<String> names, List<Section> sections) {
    for (String name : names) {
      named(name, sections).part().transfer(this);
    }
  }

  private void saveSection(Section section) {
    of(section.name());
    version = of(section.version());
    int start = withRoomFor(Integer.BYTES).putInt(0).position();
    section.part().transfer(this);
    bytes.putInt(start - Integer.BYTES, bytes.position() - start);
  }

  private void restoreSection(Section section) {
    version = of(0);
    if (version > section.version()) {
      throw new LaterFormatException(
          "the stored state has version %d of its section %s; this release reads up to %d"
              .formatted(version, section.name(), section.version()));
    }
    int length = bytes.getInt();
    int start = bytes.position();
    section.part().transfer(this);
    if (bytes.position() - start != length) {
      throw new IllegalArgumentException("section " + section.name() + " has the wrong length");
    }
  }

  private static Section named(String name, List<Section> sections) {
    for (Section section : sections) {
      if (section.name().equals(name)) {
        return section;
      }
    }
    // A plausible name comes from a later release, and anything else from damage.
    if (name.matches("[a-z][a-z0-9-]{1,40}")) {
      throw new LaterFormatException(
          "the stored state has the section " + name + ", which this release lacks");
    }
    throw new IllegalArgumentException("a section has no valid name");
  }

  public boolean of(boolean value) {
    return of(value ? 1 : 0) != 0;
  }

  public int of(int value) {
    return (int) of((long) value);
  }

  /** Stored as a zigzag varint, so that small values of either sign take one byte. */
  public long of(long value) {
    if (restoring) {
      long zigzag = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = bytes.get();
        zigzag |= (next & 0x7fL) << shift;
        if (next >= 0) {
          return zigzag >>> 1 ^ -(zigzag & 1);
        }
      }
    }
    ByteBuffer out = withRoomFor(10);
    long zigzag = value << 1 ^ value >> 63;
    for (; (zigzag & ~0x7fL) != 0; zigzag >>>= 7) {
      out.put((byte) (zigzag | 0x80));
    }
    out.put((byte) zigzag);
    return value;
  }

  public float of(float value) {
    if (restoring) {
      return bytes.getFloat();
    }
    withRoomFor(Float.BYTES).putFloat(value);
    return value;
  }

  public double of(double value) {
    if (restoring) {
      return bytes.getDouble();
    }
    withRoomFor(Double.BYTES).putDouble(value);
    return value;
  }

  public String of(String value) {
    byte[] text = of(value.getBytes(UTF_8));
    return restoring ? new String(text, UTF_8) : value;
  }

  public byte[] of(byte[] value) {
    if (restoring) {
      byte[] stored = new byte[count(0)];
      bytes.get(stored);
      return stored;
    }
    withRoomFor(count(value.length)).put(value);
    return value;
  }

  /** Stored by name, so that constants can be reordered. */
  public <E extends Enum<E>> E of(E value) {
    return constant(value.getDeclaringClass(), of(value.name()));
  }

  static <E extends Enum<E>> E constant(Class<E> type, String name) {
    try {
      return Enum.valueOf(type, name);
    } catch (IllegalArgumentException unknown) {
      if (name.matches("[A-Z][A-Z0-9_]{1,60}")) {
        throw new LaterFormatException(
            "the stored state has the "
                + type.getSimpleName()
                + " "
                + name
                + ", which this release lacks");
      }
      throw unknown;
    }
  }

  public GpsTime of(GpsTime value) {
    return new GpsTime(of(value.nanos()));
  }

  public Satellite of(Satellite value) {
    return Satellite.ofIndex(of(value.index()));
  }

  public Signal of(Signal value) {
    return Signal.ofIndex(of(value.index()));
  }

  public Vector3 of(Vector3 value) {
    return new Vector3(of(value.x()), of(value.y()), of(value.z()));
  }

  public BitSet of(BitSet value) {
    long[] words = value.toLongArray();
    words = Arrays.copyOf(words, count(words.length));
    fill(words);
    return restoring ? BitSet.valueOf(words) : value;
  }

  /** Transfers the elements of an array of fixed length, in place. */
  public void fill(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }

  public void fill(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }

  public void fill(long[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }

  /** Each is stored as any other integer, so an array's type can change. */
  public void fill(byte[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (byte) of(values[i]);
    }
  }

  public void fill(short[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (short) of(values[i]);
    }
  }

  public void fill(int[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = of(values[i]);
    }
  }

  /**
   * A value that may be absent, such as {@code state.optional(time, new GpsTime(0), State::of)}.
   */
  public <T> @Nullable T optional(@Nullable T value, T placeholder, Codec<T> codec) {
    return of(value != null) ? codec.transfer(this, value == null ? placeholder : value) : null;
  }

  /** A list of immutable values. Returns a new, modifiable list. */
  public <T> List<T> list(List<T> values, T placeholder, Codec<T> codec) {
    int size = count(values.size());
    List<T> result = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      result.add(codec.transfer(this, restoring ? placeholder : values.get(i)));
    }
    return result;
  }

  /** Transfers the non-null elements of an array; {@code blank} makes a new part for an index. */
  public <T extends Part> void sparse(@Nullable T[] parts, IntFunction<T> blank) {
    if (restoring) {
      for (int index = of(0); index >= 0; index = of(0)) {
        T part = blank.apply(index);
        part.transfer(this);
        parts[index] = part;
      }
      return;
    }
    for (int index = 0; index < parts.length; index++) {
      T part = parts[index];
      if (part != null) {
        of(index);
        part.transfer(this);
      }
    }
    of(-1);
  }

  /**
   * Transfers the number of items that follow. A damaged one is refused before any is allocated.
   */
  public int count(int size) {
    int count = of(size);
    if (restoring && (count < 0 || count > bytes.remaining())) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private ByteBuffer withRoomFor(int needed) {
    if (bytes.remaining() < needed) {
      int capacity = Math.max(2 * bytes.capacity(), bytes.position() + needed);
      bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
    }
    return bytes;
  }
}
