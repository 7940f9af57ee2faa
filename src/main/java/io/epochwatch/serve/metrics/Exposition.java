package io.epochwatch.serve.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes metrics in Prometheus's text exposition format straight to a stream. It replaces a client
 * library for the station series: a large network has some 300,000 of them, and a library would
 * allocate several objects for each at every scrape.
 */
final class Exposition {
  private static final int BUFFER_BYTES = 32 * 1024;

  private final OutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int length;

  private byte[] heading = {};
  private byte[] metric = {};

  /** The labels of the next sample, as names and values in turn. */
  private final List<String> labels = new ArrayList<>();

  private byte[] commonLabel = {};

  Exposition(OutputStream out) {
    this.out = out;
  }

  /** Begins a metric. Its HELP and TYPE lines are written only if a sample follows. */
  void family(MetricFamily family) {
    String type = family.metric.endsWith("_total") ? "counter" : "gauge";
    String help = "# HELP " + family.metric + " " + family.help;
    heading = (help + "\n# TYPE " + family.metric + " " + type + "\n").getBytes(UTF_8);
    metric = (family.metric + "{").getBytes(UTF_8);
  }

  /** Encodes a label for {@link #about}, so that it is escaped only once for all its series. */
  static byte[] encode(String name, String value) {
    return (name + "=\"" + escaped(value) + "\"").getBytes(UTF_8);
  }

  /** Sets the first label of the samples that follow. */
  Exposition about(byte[] label) {
    commonLabel = label;
    return this;
  }

  /** Adds a label to the next sample. */
  Exposition label(String name, String value) {
    labels.add(name);
    labels.add(value);
    return this;
  }

  void value(long value) throws IOException {
    series();
    text(Long.toString(value));
    put('\n');
  }

  /** Writes a sample, or nothing if the value is null or not finite. */
  void value(@Nullable Double value) throws IOException {
    if (value == null || !Double.isFinite(value)) {
      labels.clear();
      return;
    }
    series();
    text(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    put('\n');
  }

  /** Writes the buffered bytes to the stream, and leaves the stream open. */
  void drain() throws IOException {
    out.write(buffer, 0, length);
    length = 0;
  }

  private void series() throws IOException {
    if (heading.length > 0) {
      put(heading);
      heading = new byte[0];
    }
    put(metric);
    put(commonLabel);
    for (int i = 0; i < labels.size(); i += 2) {
      put(',');
      text(labels.get(i));
      put('=');
      put('"');
      text(labels.get(i + 1));
      put('"');
    }
    labels.clear();
    put('}');
    put(' ');
  }

  private void text(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ' || next > '~' || next == '"' || next == '\\') {
        put(escaped(text.substring(i)).getBytes(UTF_8));
        return;
      }
      put(next);
    }
  }

  private static String escaped(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }

  private void put(char ascii) throws IOException {
    if (length == buffer.length) {
      drain();
    }
    buffer[length++] = (byte) ascii;
  }

  private void put(byte[] bytes) throws IOException {
    if (length + bytes.length > buffer.length) {
      drain();
      out.write(bytes);
    } else {
      System.arraycopy(bytes, 0, buffer, length, bytes.length);
      length += bytes.length;
    }
  }
}
