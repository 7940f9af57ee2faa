package io.epochwatch.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.unpack.Archive;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rinex.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests that compressed files, archives and text encodings are recognised by their content and
 * unpacked, and that their size limits hold.
 */
class ContainersTest {
  private static final String TEXT = Texts.file("ESBC", 0, 30, 60);
  private static final byte[] PLAIN = TEXT.getBytes(US_ASCII);

  @TempDir Path folder;

  private Path write(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static InputSet scan(Path file) {
    return InputSet.scan(List.of(file), List.of(), ReadOptions.DEFAULT);
  }

  private static byte[] gzip(byte[] data) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(data);
    }
    return packed.toByteArray();
  }

  private static byte[] bzip2(byte[] data) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new BZip2CompressorOutputStream(packed)) {
      out.write(data);
    }
    return packed.toByteArray();
  }

  /** The format of compress, with nine-bit literals and a table too small to widen them. */
  private static byte[] compress(byte[] data) {
    BitSet bits = new BitSet();
    for (int bit = 0; bit < 8 * data.length; bit++) {
      bits.set(bit / 8 * 9 + bit % 8, (data[bit / 8] >> bit % 8 & 1) == 1);
    }
    byte[] codes = Arrays.copyOf(bits.toByteArray(), (9 * data.length + 7) / 8);
    return join(new byte[] {0x1f, (byte) 0x9d, (byte) 0x89}, codes);
  }

  private static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        out.putNextEntry(new ZipEntry(member.getKey()));
        out.write(member.getValue());
      }
    }
    return packed.toByteArray();
  }

  private static byte[] tar(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(packed)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
        entry.setSize(member.getValue().length);
        out.putArchiveEntry(entry);
        out.write(member.getValue());
        out.closeArchiveEntry();
      }
    }
    return packed.toByteArray();
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  static Stream<Named<byte[]>> forms() throws IOException {
    byte[] mark = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
    byte[] members =
        join(gzip(Arrays.copyOf(PLAIN, 100)), gzip(Arrays.copyOfRange(PLAIN, 100, PLAIN.length)));
    return Stream.of(
        Named.of("gzip", gzip(PLAIN)),
        Named.of("gzip twice", gzip(gzip(PLAIN))),
        Named.of("gzip in two members", members),
        Named.of("compress", compress(PLAIN)),
        Named.of("bzip2", bzip2(PLAIN)),
        Named.of("zip", zip(Map.of("a", PLAIN))),
        Named.of("tar", tar(Map.of("a", PLAIN))),
        Named.of("tar in gzip", gzip(tar(Map.of("a", gzip(PLAIN))))),
        Named.of("tar in bzip2", bzip2(tar(Map.of("a", PLAIN)))),
        Named.of("byte-order mark", join(mark, PLAIN)),
        Named.of("UTF-16", TEXT.getBytes(UTF_16)));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameRecordsUnderAWrongName(byte[] form) throws IOException {
    Recorded recorded = Recorded.of(write("data.rtcm3", form));

    assertThat(recorded.result().damage()).isEmpty();
    assertThat(recorded.records())
        .isEqualTo(Recorded.of(write("plain", PLAIN)).records())
        .hasSize(4);
  }

  @Test
  void hatanakaIsKnownInsideGzipAndCompress() throws IOException {
    byte[] compact = Files.readAllBytes(SharedData.file("rinex/delf0010.21d"));
    List<Epoch> twin = Recorded.of(SharedData.file("rinex/delf0010.21o")).epochs();

    assertThat(Recorded.of(write("a", gzip(compact))).epochs()).isEqualTo(twin);
    assertThat(Recorded.of(write("b.gz", compress(compact))).epochs()).isEqualTo(twin);
  }

  @Test
  void anArchiveIsReadLikeAFolder() throws IOException {
    Map<String, byte[]> members =
        Map.of(
            "day/esbc177b.20o.gz", gzip(Texts.file("ESBC", 3600).getBytes(US_ASCII)),
            "../esbc177a.20o", PLAIN,
            "day/orbits", Files.readAllBytes(SharedData.file("rinex/dlf10010.21g")),
            "day/readme.txt", "Thank you".getBytes(US_ASCII));

    for (Path archive :
        List.of(
            write("day.zip", zip(members)),
            write("day.tar", tar(members)),
            write("day.tgz", gzip(tar(members))))) {
      InputSet inputs = scan(archive);
      assertThat(inputs.problems()).isEmpty();
      assertThat(inputs.stations()).extracting(StationFiles::name).containsExactly("ESBC");
      assertThat(Recorded.of(inputs.stations().get(0)).epochs()).hasSize(4);
      assertThat(inputs.navigation().records()).hasSize(7);
      assertThat(inputs.contains(archive)).isTrue();
    }
  }

  @Test
  void aZipMemberThatFailsItsChecksumIsDamaged() throws IOException {
    byte[] archive = zip(Map.of("a.rnx", PLAIN));
    archive[new String(archive, ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    Path file = write("day.zip", archive);

    assertThat(Recorded.of(file).result().damage())
        .singleElement()
        .asString()
        .startsWith(file.resolve("a.rnx").toString())
        .endsWith("the zip data is damaged");
  }

  @Test
  void aCutDownloadGivesItsEpochsAndSaysWhereItEnds() throws IOException {
    byte[] whole = gzip(Texts.file("ESBC", IntStream.range(0, 3000).toArray()).getBytes(US_ASCII));

    ReadResult result =
        Recorded.of(write("cut.gz", Arrays.copyOf(whole, whole.length / 2))).result();

    assertThat(result.epochs()).isBetween(1300L, 1700L);
    assertThat(result.damage().get(0).cause()).isEqualTo("the gzip data is cut short");
    assertThat(result.damage().get(0).line())
        .isBetween(2 * result.epochs() + 6, 2 * result.epochs() + 7);
  }

  @Test
  void aFileThatUnpacksPastTheLimitIsRefusedThere() throws IOException {
    byte[] padded = (TEXT + (" ".repeat(999) + "\n").repeat(40_000)).getBytes(US_ASCII);

    for (byte[] bomb : List.of(gzip(gzip(padded)), zip(Map.of("a", gzip(padded))))) {
      ReadResult result = Recorded.of(write("bomb", bomb)).result();
      assertThat(result.epochs()).isEqualTo(3);
      assertThat(result.damage().get(0).cause())
          .endsWith(" unpacks to more than the limit of 200 times its size");
      assertThat(result.damage().get(0).line()).isLessThan(18_000);
    }
  }

  @Test
  void theMembersOfAnArchiveShareOneLimitOnExpansion() throws IOException {
    byte[] padded = (TEXT + (" ".repeat(999) + "\n").repeat(6000)).getBytes(US_ASCII);
    byte[] packed = gzip(gzip(padded));
    Map<String, byte[]> plain = new HashMap<>();
    Map<String, byte[]> nested = new HashMap<>();
    for (int member = 0; member < 20; member++) {
      plain.put("f" + member, padded);
      nested.put("f" + member, packed);
    }
    String refusal = "the archive unpacks to more than the limit of 200 times its size";
    assertThat(Recorded.of(write("one.zip", zip(Map.of("a", padded)))).result().damage()).isEmpty();
    assertThat(scan(write("plain.zip", zip(plain))).problems())
        .extracting(FileProblem::cause)
        .containsExactly(refusal);
    for (byte[] archive : List.of(zip(nested), gzip(tar(nested)))) {
      assertThat(Recorded.of(write("nested", archive)).result().damage())
          .extracting(FileProblem::cause)
          .containsExactly(refusal);
    }
  }

  @Test
  void aCutCompressedTarGivesWhatCameBeforeTheCut() throws IOException {
    byte[] day = Texts.file("ESBC", IntStream.range(0, 3000).toArray()).getBytes(US_ASCII);
    byte[] whole = gzip(tar(Map.of("a.rnx", day)));
    InputSet inputs = scan(write("cut.tar.gz", Arrays.copyOf(whole, whole.length / 2)));
    assertThat(inputs.problems())
        .extracting(FileProblem::cause)
        .containsExactly("the gzip data is cut short");
    assertThat(Recorded.of(inputs.stations().get(0)).epochs()).hasSizeBetween(1000, 1700);
  }

  @Test
  void sixLayersAreUndoneAndASeventhIsRefused() throws IOException {
    byte[] packed = PLAIN;
    for (int layer = 0; layer < UnpackedFile.MAX_LAYERS; layer++) {
      packed = gzip(packed);
    }

    assertThat(Recorded.of(write("six", packed)).epochs()).hasSize(3);
    assertThat(scan(write("seven", gzip(packed))).problems())
        .extracting(FileProblem::cause)
        .containsExactly("the file is packed more than the limit of 6 times");
  }

  @Test
  void anArchiveOfTooManyFilesIsRefused() throws IOException {
    Map<String, byte[]> members = new HashMap<>();
    IntStream.rangeClosed(0, Archive.MAX_MEMBERS).forEach(i -> members.put("f" + i, new byte[0]));

    assertThat(scan(write("many.zip", zip(members))).problems())
        .extracting(FileProblem::cause)
        .containsExactly("the archive holds more than the limit of 10000 files");
  }

  @Test
  void onlyTheFirstMebibyteIsSearchedForRtcm() throws IOException {
    byte[] capture = Files.readAllBytes(SharedData.file("rtcm/legacy_gps_glo_2009.rtcm3"));
    Path near = write("near", join(new byte[CaptureReader.SEARCH_BYTES - 4096], capture));
    Path far = write("far", join(new byte[CaptureReader.SEARCH_BYTES + 4096], capture));

    assertThat(Recorded.of(near).epochs()).hasSize(186);
    assertThat(scan(far).problems())
        .extracting(FileProblem::cause)
        .singleElement()
        .asString()
        .startsWith("not GNSS data: neither RINEX nor RTCM 3")
        .contains("first 1 MiB");
  }

  static Stream<Arguments> foreign() throws IOException {
    return Stream.of(
        Arguments.of(new byte[0], "the file is empty"),
        Arguments.of("shopping list".getBytes(US_ASCII), "not GNSS data: neither RINEX nor RTCM 3"),
        Arguments.of(
            "\n<!DOCTYPE html>\n<title>Log in".getBytes(US_ASCII), "an archive's login page"),
        Arguments.of(
            new byte[] {(byte) 0xb5, 0x62, 2, 0x15}, "UBX data; convert it to RINEX first"),
        Arguments.of(
            gzip(zip(Map.of("a", PLAIN))),
            "a zip archive inside another container; unpack it first"),
        Arguments.of(
            Arrays.copyOf(zip(Map.of("a", PLAIN)), 99), "the zip archive is cut short or damaged"),
        Arguments.of(
            Texts.first("2.11", "METEOROLOGICAL DATA", "").getBytes(US_ASCII),
            "holds neither observations nor navigation data"),
        Arguments.of(Texts.first("5.00", "O", "M").getBytes(US_ASCII), "is not one of 2, 3 and 4"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("foreign")
  void anUnsupportedFormatIsNamedInTheMessage(byte[] bytes, String cause) throws IOException {
    Path file = write("esbc1770.20o.gz", bytes);

    assertThat(scan(file).problems())
        .singleElement()
        .asString()
        .startsWith(file.toString())
        .endsWith(cause);
  }
}
