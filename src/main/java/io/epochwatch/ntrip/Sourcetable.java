package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.epochwatch.gnss.GnssSystem;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An NTRIP sourcetable: the list of streams that a caster offers, one STR record for each
 * mountpoint. It is used to expand mountpoint patterns into stations, and by the {@code
 * sourcetable} command.
 */
public record Sourcetable(List<Stream> streams) {
  static final int MAX_BYTES = 16 << 20;
  static final int MAX_LINE_BYTES = 8 << 10;
  static final int MAX_STREAMS = 100_000;

  private static final int FIELDS = 19;
  private static final Set<String> VAGUE_FORMATS = Set.of("", "UNKNOWN", "NA", "NONE", "AUTO");
  private static final Pattern NEAREST_MOUNTPOINT =
      Pattern.compile("(?i)(?<![a-z])near(?![a-z])|nearest|closest");
  private static final Pattern NEAREST_IDENTIFIER = Pattern.compile("(?i)nearest|closest");
  private static final Pattern MESSAGE_TYPE = Pattern.compile("(?<![\\d(.])1\\d{3}(?!\\d)");
  private static final String BYTE_ORDER_MARK = Character.toString(0xFEFF);

  /**
   * One STR record, in the order of its fields. What a row leaves out is empty.
   *
   * @param carrier 0 for no phase, 1 for one band, 2 for more
   * @param needsGga the caster waits for the client's position
   * @param networkSolution computed from several stations, rather than one station's own data
   * @param authentication N for none, B for Basic, D for Digest
   * @param singleBase the row says so, rather than leaving it open
   * @param latin1 the row is not in UTF-8
   */
  public record Stream(
      String mountpoint,
      String identifier,
      String format,
      String formatDetails,
      String carrier,
      String systems,
      String network,
      String country,
      @Nullable Double latitudeDegrees,
      @Nullable Double longitudeDegrees,
      boolean needsGga,
      boolean networkSolution,
      String generator,
      String compression,
      String authentication,
      boolean fee,
      @Nullable Double bitsPerSecond,
      String misc,
      @JsonIgnore boolean singleBase,
      @JsonIgnore boolean latin1) {

    /**
     * Whether the mountpoint serves whichever base is nearest to the client. NTRIP has no field for
     * that, and many single bases also ask for GGA. But casters call such a mountpoint NEAR, NEAR4,
     * RTCM3_NEAREST or the like.
     */
    public boolean switchesToNearestBase() {
      return needsGga
          && (NEAREST_MOUNTPOINT.matcher(mountpoint).find()
              || NEAREST_IDENTIFIER.matcher(identifier).find());
    }

    /** Whether the row names the system, as in {@code GPS+GLO+GAL+BDS}. */
    public boolean lists(GnssSystem system) {
      return Arrays.stream(systems.split("[^A-Za-z]+", -1))
          .anyMatch(name -> GnssSystem.named(name) == system);
    }

    /** The RTCM 3 message types in the format details, such as {@code 1005(10),1077(1)}. */
    public List<Integer> messageTypes() {
      return MESSAGE_TYPE
          .matcher(formatDetails)
          .results()
          .map(type -> Integer.valueOf(type.group()))
          .distinct()
          .toList();
    }

    /** False only where the row names another format; many rows are vague or blank. */
    public boolean mayBeRtcm3() {
      String name = format.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
      return VAGUE_FORMATS.contains(name)
          || name.contains("MSM")
          || (name.contains("RTCM") && !name.matches("RTCMV?2.*"));
    }
  }

  public Sourcetable {
    streams = List.copyOf(streams);
  }

  /** Collects a sourcetable from the pieces of a body. */
  static final class Reader {
    private final List<Stream> streams = new ArrayList<>();
    private final ByteBuffer line = ByteBuffer.allocate(MAX_LINE_BYTES);
    private long totalBytes;
    private boolean recognised;
    private boolean complete;

    void accept(ByteBuffer bytes) {
      totalBytes += bytes.remaining();
      if (totalBytes > MAX_BYTES) {
        throw LinkFailure.badResponse("the sourcetable is over " + MAX_BYTES + " bytes");
      }
      while (bytes.hasRemaining() && !complete) {
        byte next = bytes.get();
        if (next == '\n' || next == '\r') {
          endLine();
        } else if (line.hasRemaining()) {
          line.put(next);
        } else {
          throw LinkFailure.badResponse("a sourcetable line is over " + MAX_LINE_BYTES + " bytes");
        }
      }
    }

    /** Whether the closing line has come. */
    boolean isComplete() {
      return complete;
    }

    /**
     * Returns the table. One that was cut off is refused, so its missing stations are not retired.
     */
    Sourcetable finish() {
      endLine();
      if (!complete) {
        throw LinkFailure.badResponse(
            recognised ? "the sourcetable was cut off" : "the answer is not a sourcetable");
      }
      return new Sourcetable(streams);
    }

    private void endLine() {
      String utf8 = asUtf8(line.flip());
      String text =
          (utf8 != null ? utf8 : ISO_8859_1.decode(line.rewind()).toString())
              .replace(BYTE_ORDER_MARK, "")
              .strip();
      line.clear();
      complete |= text.startsWith("ENDSOURCETABLE");
      recognised |= text.startsWith("STR;") || text.startsWith("CAS;") || text.startsWith("NET;");
      if (text.startsWith("STR;")) {
        if (streams.size() == MAX_STREAMS) {
          throw LinkFailure.badResponse("the sourcetable has over " + MAX_STREAMS + " streams");
        }
        Stream stream = stream(text, utf8 == null);
        if (!stream.mountpoint().isEmpty()) {
          streams.add(stream);
        }
      }
    }
  }

  /** Decodes a row as UTF-8, or returns null. One table can mix its providers' encodings. */
  private static @Nullable String asUtf8(ByteBuffer line) {
    try {
      return UTF_8.newDecoder().decode(line).toString();
    } catch (CharacterCodingException notUtf8) {
      return null;
    }
  }

  private static Stream stream(String row, boolean latin1) {
    String[] given = row.split(";", FIELDS);
    String[] field = new String[FIELDS];
    Arrays.setAll(field, i -> i < given.length ? given[i].strip() : "");
    return new Stream(
        field[1],
        field[2],
        field[3],
        field[4],
        field[5],
        field[6],
        field[7],
        field[8],
        number(field[9]),
        number(field[10]),
        field[11].equals("1"),
        field[12].equals("1"),
        field[13],
        field[14],
        field[15],
        field[16].equalsIgnoreCase("Y"),
        number(field[17]),
        field[18],
        field[12].equals("0"),
        latin1);
  }

  private static @Nullable Double number(String field) {
    return field.matches("[-+]?\\d{1,9}([.,]\\d*)?")
        ? Double.valueOf(field.replace(',', '.'))
        : null;
  }
}
