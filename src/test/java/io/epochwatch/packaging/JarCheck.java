package io.epochwatch.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Checks the built jar against its dependencies, as part of {@code mvn verify}. The jar must
 * contain all their native libraries for x86-64 and ARM64 and no others, and every licence and
 * notice file.
 */
public final class JarCheck {
  private static final String LICENCES = "META-INF/licenses/";
  private static final String LIST = LICENCES + "THIRD-PARTY.txt";
  private static final Pattern NATIVE = Pattern.compile(".*\\.(so|a|dll|dylib|jnilib)");
  private static final Pattern LEGAL =
      Pattern.compile("(?i).*(licen[sc]e|notice|copying)[^/]*(?<!\\.class)");

  /** How the list names a notice that we supply, because its library's jar lacks it. */
  private static final Pattern SUPPLIED_NOTICE = Pattern.compile("[\\w-]+/NOTICE\\.txt");

  private JarCheck() {}

  /** Takes the jar, and a file with the class path of its dependencies. */
  public static void main(String[] args) throws IOException {
    List<String> faults = new ArrayList<>();
    try (ZipFile jar = new ZipFile(args[0])) {
      for (ZipEntry entry : entries(jar, NATIVE)) {
        if (!isForOurProcessors(jar, entry)) {
          faults.add(entry + " is for neither x86-64 nor ARM64");
        }
      }
      for (MatchResult notice : SUPPLIED_NOTICE.matcher(list(jar)).results().toList()) {
        if (jar.getEntry(LICENCES + notice.group()) == null) {
          faults.add(LICENCES + notice.group() + " is missing");
        }
      }
      for (String path : Files.readString(Path.of(args[1])).strip().split(File.pathSeparator, -1)) {
        check(jar, Path.of(path), faults);
      }
    }
    if (!faults.isEmpty()) {
      throw new IllegalStateException(args[0] + ":\n" + String.join("\n", faults));
    }
  }

  private static void check(ZipFile jar, Path path, List<String> faults) throws IOException {
    // A Maven repository has a folder for the artifact, and in it one for the version.
    String artifact = path.getParent().getParent().getFileName().toString();
    try (ZipFile dependency = new ZipFile(path.toFile())) {
      for (ZipEntry entry : entries(dependency, NATIVE)) {
        if (jar.getEntry(entry.getName()) == null && isForOurProcessors(dependency, entry)) {
          faults.add(entry + " of " + artifact + " is missing");
        }
      }
      List<? extends ZipEntry> legal = entries(dependency, LEGAL);
      for (ZipEntry entry : legal) {
        ZipEntry kept =
            jar.getEntry(
                LICENCES
                    + path.getFileName().toString().replace(".jar", "-jar/")
                    + entry.getName());
        if (kept == null || kept.getCrc() != entry.getCrc()) {
          faults.add(entry + " of " + artifact + " is not kept");
        }
      }
      if (legal.isEmpty() && !isListed(jar, artifact)) {
        faults.add(artifact + " ships no licence; add it to " + LIST);
      }
    }
  }

  /** A name in the list may end in a star. */
  private static boolean isListed(ZipFile jar, String artifact) throws IOException {
    return Pattern.compile("(?m)^  ([\\w.*-]+)")
        .matcher(list(jar))
        .results()
        .anyMatch(name -> artifact.matches(name.group(1).replace("*", ".*")));
  }

  private static String list(ZipFile jar) throws IOException {
    ZipEntry list = jar.getEntry(LIST);
    return list == null ? "" : new String(jar.getInputStream(list).readAllBytes(), UTF_8);
  }

  private static List<? extends ZipEntry> entries(ZipFile zip, Pattern names) {
    return zip.stream().filter(entry -> names.matcher(entry.getName()).matches()).toList();
  }

  /**
   * Whether a native library is for x86-64 or ARM64, judged by its ELF, Mach-O or PE header and not
   * by its path.
   */
  private static boolean isForOurProcessors(ZipFile zip, ZipEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      ByteBuffer head = ByteBuffer.wrap(in.readNBytes(4096)).order(ByteOrder.LITTLE_ENDIAN);
      if (head.getInt(0) == 0x464c457f) {
        return Set.of(62, 183).contains((int) head.getChar(18));
      }
      if (head.getInt(0) == 0xfeedfacf) {
        return Set.of(0x01000007, 0x0100000c).contains(head.getInt(4));
      }
      return head.getChar(0) == 0x5a4d
          && Set.of(0x8664, 0xaa64).contains((int) head.getChar(head.getInt(60) + 4));
    }
  }
}
