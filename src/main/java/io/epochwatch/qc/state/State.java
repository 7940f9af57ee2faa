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
 * A snapshot that is being saved or restored. A check lists its fields once, for both directions,
 * so the two cannot drift apart:
 *
 * <pre>{@code
 * count = state.of(count); // saving writes count and returns it; restoring returns what was stored
 * }</pre>
 *
 * <p>The first byte is the format version. To add a field, raise {@link #VERSION} and transfer the
 * field only {@code if (state.version() >= N)}.
 */
public final class State {
  /** The format that this release writes. It reads every earlier one. */
  public static final int VERSION = 2;

  /** Holds a station's evidence, which all stations save in the same second. It doubles at need. */
  private static final int FIRST_BYTES = 1 << 10;

  /** Something whose fields are part of a snapshot. */
  public interface Part {
    /** Passes every field through the state, always in the same order. */
    void transfer(State state);
  }

  /** Saves and restores an immutable value. */
  public interface Codec<T> {
    /** Returns an equal value; {@code value} is only a placeholder while restoring. */
    T transfer(State state, T value);
  }

  /** Those that have been transferred, each with the ordinals of its places. */
  final Map<EnumDictionary<?>, int[]> legends = new HashMap<>();

  private final boolean restoring;
  private final int version;
  private ByteBuffer bytes;

  private State(boolean restoring, int version, ByteBuffer bytes) {
    this.restoring = restoring;
    this.version = version;
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
  }

  public static byte[] save(Consumer<State> fields) {
    State state = new State(false, VERSION, ByteBuffer.allocate(FIRST_BYTES).put((byte) VERSION));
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

  /** The format of the snapshot at hand. */
  public int version() {
    return version;
  }

  public boolean of(boolean value) {
    return of(value ? 1 : 0) != 0;
  }

  public int of(int value) {
    return (int) of((long) value);
  }

  /** A zigzag varint. */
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
    ByteBuffer out = room(10);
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
    room(Float.BYTES).putFloat(value);
    return value;
  }

  public double of(double value) {
    if (restoring) {
      return bytes.getDouble();
    }
    room(Double.BYTES).putDouble(value);
    return value;
  }

  public String of(String value) {
    if (restoring) {
      byte[] text = new byte[count(0)];
      bytes.get(text);
      return new String(text, UTF_8);
    }
    byte[] text = value.getBytes(UTF_8);
    room(count(text.length)).put(text);
    return value;
  }

  /** By name, so that constants can be reordered. */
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

  /** Transfers the occupied places of a sparse array; {@code blank} makes the part for an index. */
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

  /** The length of what follows; a damaged one is refused before anything is allocated. */
  public int count(int size) {
    int count = of(size);
    if (restoring && (count < 0 || count > bytes.remaining())) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private ByteBuffer room(int needed) {
    if (bytes.remaining() < needed) {
      int capacity = Math.max(2 * bytes.capacity(), bytes.position() + needed);
      bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
    }
    return bytes;
  }
}
