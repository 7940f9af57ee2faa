package io.epochwatch.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The processor time and disk writes of a process or thread so far, read from Linux's {@code
 * /proc}.
 */
record ResourceUsage(double cpuSeconds, double writtenBytes) {
  static final ResourceUsage NONE = new ResourceUsage(0, 0);

  private static final double TICKS_PER_SECOND = 100;

  /** The places of {@code utime} and {@code stime} among the fields that follow the name. */
  private static final int USER_TICKS = 11;

  private static final int SYSTEM_TICKS = 12;

  static ResourceUsage of(ProcessHandle process) {
    try {
      return read(folder(process));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By the threads' names without their numbers. Linux keeps 15 letters of a name. */
  static Map<String, ResourceUsage> byThread(ProcessHandle process) throws IOException {
    Map<String, ResourceUsage> usages = new TreeMap<>();
    try (Stream<Path> threads = Files.list(folder(process).resolve("task"))) {
      for (Path thread : threads.toList()) {
        try {
          String name = Files.readString(thread.resolve("comm")).strip();
          usages.merge(name.replaceAll("[-#\\d]+$", ""), read(thread), ResourceUsage::plus);
        } catch (IOException e) {
          if (Files.exists(thread)) {
            throw e;
          }
        }
      }
    }
    return usages;
  }

  static double peakResidentBytes(ProcessHandle process) throws IOException {
    return 1024 * field(folder(process).resolve("status"), "VmHWM:");
  }

  ResourceUsage plus(ResourceUsage other) {
    return new ResourceUsage(cpuSeconds + other.cpuSeconds, writtenBytes + other.writtenBytes);
  }

  ResourceUsage since(ResourceUsage before) {
    return new ResourceUsage(cpuSeconds - before.cpuSeconds, writtenBytes - before.writtenBytes);
  }

  private static Path folder(ProcessHandle process) {
    return Path.of("/proc", Long.toString(process.pid()));
  }

  private static ResourceUsage read(Path folder) throws IOException {
    String stat = Files.readString(folder.resolve("stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    long ticks = Long.parseLong(fields[USER_TICKS]) + Long.parseLong(fields[SYSTEM_TICKS]);
    return new ResourceUsage(ticks / TICKS_PER_SECOND, field(folder.resolve("io"), "write_bytes:"));
  }

  private static double field(Path file, String name) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
        .sum();
  }
}
