package io.epochwatch.kafka.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;

/**
 * A Jackson serializer for the doubles in a station's status. It writes NaN and infinity, which
 * JSON cannot express, as null. Other values get the digits of {@link Double#toString}, with a fast
 * path for multiples of 0.001.
 */
final class FiniteOrNullSerializer extends JsonSerializer<Double> {
  /** From here on Java writes an exponent. */
  private static final double LARGEST_PLAIN = 1e7;

  private static final int LONGEST_PLAIN_CHARS = "-9999999.999".length();

  @Override
  public void serialize(Double value, JsonGenerator json, SerializerProvider unused)
      throws IOException {
    long thousandths = Math.round(value * 1000);
    if (thousandths != 0 && thousandths / 1000.0 == value && Math.abs(value) < LARGEST_PLAIN) {
      writeThousandths(thousandths, json);
    } else if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  /** The fast path, which nearly all values take. It gives the same digits as the general one. */
  private static void writeThousandths(long thousandths, JsonGenerator json) throws IOException {
    char[] text = new char[LONGEST_PLAIN_CHARS];
    int point = text.length - ".000".length();
    int start = text.length;
    for (long rest = Math.abs(thousandths); rest > 0 || start >= point; rest /= 10) {
      start -= start == point + 1 ? 2 : 1;
      text[start] = (char) ('0' + rest % 10);
    }
    text[point] = '.';
    if (thousandths < 0) {
      text[--start] = '-';
    }
    int end = text.length;
    while (end > point + 2 && text[end - 1] == '0') {
      end--;
    }
    json.writeNumber(text, start, end - start);
  }
}
