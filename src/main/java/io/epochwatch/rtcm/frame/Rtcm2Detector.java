package io.epochwatch.rtcm.frame;

import java.nio.ByteBuffer;

/**
 * Recognises a stream in RTCM 2, which is not supported, so that the error message can name the
 * format. RTCM 2 consists of 30-bit words with the parity of the GPS navigation message
 * (IS-GPS-200, table 20-XIV). Each byte carries six of those bits, the lowest first.
 */
public final class Rtcm2Detector {

  private static final int PREAMBLE = 0b0110_0110;
  private static final int WORD_BITS = 30;
  private static final int DATA_BITS_PER_BYTE = 6;
  private static final int PARITY_BITS = 6;
  private static final int MARK_MASK = 0xC0;
  private static final int MARK = 0x40;

  /** The bit before a word, which when set inverts its data. */
  private static final int INVERTS = 1 << WORD_BITS;

  private static final int DATA_MASK = INVERTS - (1 << PARITY_BITS);

  /** For each parity bit, the bits that it covers: the two before the word, then its data. */
  private static final int[] COVERS = {
    0xBB1F3480, 0x5D8F9A40, 0xAEC7CD00, 0x5763E680, 0x6BB1F340, 0x8B7A89C0
  };

  /** Random data has a valid two-word header about once in a million bits, so one is too few. */
  private static final int HEADERS_TO_RECOGNISE = 3;

  /** Longer than any three messages with the pauses between them. */
  private static final int MAX_SCANNED_BYTES = 1 << 14;

  private long bits;
  private int bytes;
  private int headers;

  /** Looks at the remaining bytes without consuming them. */
  public void scan(ByteBuffer data) {
    for (int at = data.position(); at < data.limit() && bytes < MAX_SCANNED_BYTES; at++, bytes++) {
      int next = data.get(at);
      for (int bit = 0; bit < DATA_BITS_PER_BYTE && (next & MARK_MASK) == MARK; bit++) {
        bits = bits << 1 | (next >> bit & 1);
        int first = uninverted((int) (bits >>> WORD_BITS));
        boolean isPreamble = (first >> (WORD_BITS - Byte.SIZE) & 0xff) == PREAMBLE;
        headers +=
            isPreamble && hasValidParity(first) && hasValidParity(uninverted((int) bits)) ? 1 : 0;
      }
    }
  }

  public boolean isRecognised() {
    return headers >= HEADERS_TO_RECOGNISE;
  }

  private static int uninverted(int word) {
    return (word & INVERTS) == 0 ? word : word ^ DATA_MASK;
  }

  private static boolean hasValidParity(int word) {
    int parity = 0;
    for (int cover : COVERS) {
      parity = parity << 1 | (Integer.bitCount(word & cover) & 1);
    }
    return parity == (word & ((1 << PARITY_BITS) - 1));
  }
}
