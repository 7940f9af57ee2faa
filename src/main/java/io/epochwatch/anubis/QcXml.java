package io.epochwatch.anubis;

import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.config.XmlText;
import io.epochwatch.anubis.figures.BandFigures;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.PhaseBreakCounts;
import io.epochwatch.anubis.figures.PositionSolutions;
import io.epochwatch.anubis.figures.SamplingAndGaps;
import io.epochwatch.anubis.figures.SignalSeries;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TypeFigures;
import io.epochwatch.anubis.xtr.HeaderTypes;
import io.epochwatch.anubis.xtr.TimeFormat;
import io.epochwatch.anubis.xtr.XtrReport;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes a station's figures in G-Nut/Anubis's quality-control XML format (root element {@code
 * QC_GNSS}). The document has the settings, the counts of navigation messages, the observation
 * statistics of each system, and the header of each input file.
 */
final class QcXml {
  private static final String ABSENT = "n/a";
  private static final int RADOME_COLUMN = 16;

  private final XmlText xml = new XmlText();
  private final StationFigures figures;
  private final DataSource source;

  private QcXml(StationFigures figures, DataSource source) {
    this.figures = figures;
    this.source = source;
  }

  static String of(StationFigures figures, DataSource source, Instant now) throws IOException {
    return new QcXml(figures, source).write(now);
  }

  private String write(Instant now) throws IOException {
    String span = time(figures.timing().firstNanos()) + "_" + time(figures.timing().lastNanos());
    xml.open(
        "QC_GNSS",
        "gml:id",
        StationName.inFileName(source.site()) + "_" + span.replace("-", "").replace(":", ""),
        "xmlns",
        "https://software.pecny.cz/anubis",
        "xmlns:gml",
        "http://www.opengis.net/gml/3.2",
        "xmlns:xsi",
        "https://www.w3.org/2001/XMLSchema/instance",
        "schemaVersion",
        "1.1");
    meta(now);
    navigation();
    data();
    if (source.files().isEmpty()) {
      head(1, null);
    }
    for (int index = 0; index < source.files().size(); index++) {
      head(index + 1, source.files().get(index));
    }
    if (figures.request().epochBlock()) {
      EpochBlock.write(xml, figures);
    }
    return xml.close().toString();
  }

  private void meta(Instant now) {
    ReportRequest request = figures.request();
    xml.open("meta")
        .leaf(
            "created",
            TimeFormat.time(LocalDateTime.ofInstant(now, ZoneOffset.UTC)).replace(' ', 'T'))
        .leaf("program", XtrReport.PROGRAM)
        .open("settings")
        .leaf("time_beg", time(request.shownBegin().nanos()))
        .leaf("time_end", time(request.shownEnd().nanos()))
        .leaf("data_int", number(figures.intervalSeconds(), 3))
        .leaf("elev_min", number(request.qc().maskDegrees(), 2));
    for (SystemFigures system : figures.systems()) {
      xml.leaf("system", "", "type", system.system().abbreviation());
    }
    xml.close().close();
  }

  private void navigation() {
    xml.open("navi");
    for (GnssSystem system : GnssSystem.ALL) {
      int satellites = figures.messages().satellites(system).size();
      if (satellites > 0) {
        long messages = 0;
        for (int count :
            figures.messages().times(system, figures.fromNanos(), figures.toNanos()).values()) {
          messages += count;
        }
        xml.open("system", "type", system.abbreviation(), "nsat", Integer.toString(satellites));
        xml.leaf("have", messages).close();
      }
    }
    xml.close();
  }

  private void data() {
    SamplingAndGaps timing = figures.timing();
    StationFigures.Totals totals = figures.totals();
    boolean known = totals.expected() > 0;
    xml.open("data")
        .leaf("time_beg", time(timing.firstNanos()))
        .leaf("time_end", time(timing.lastNanos()))
        .leaf("data_int", number(timing.sampleSeconds(), 2))
        .leaf("numb_epo", timing.epochs())
        .leaf("numb_gap", timing.gaps().size());
    xml.open("total")
        .leaf("expt", count(known, totals.expected()))
        .leaf("have", totals.have())
        .leaf("expt_usr", count(known, totals.expectedAboveMask()))
        .leaf("have_usr", totals.haveAboveMask())
        .leaf("elev_min", number(figures.minElevationDegrees(), 2))
        .leaf("cyc_slps", totals.slips())
        .leaf("clk_jmps", figures.jumpCount())
        .close();
    xml.open("excluded")
        .leaf("xbeg", source.excluded().before())
        .leaf("xend", source.excluded().after())
        .leaf("xint", source.excluded().offInterval())
        .leaf("xsys", source.excluded().otherSystems())
        .close();
    for (SystemFigures system : figures.systems()) {
      system(system);
    }
    for (Map.Entry<GnssSystem, PositionSolutions> solved : figures.solutions().entrySet()) {
      String name = solved.getKey().abbreviation();
      xml.open("position", "type", name, "source", "analysis");
      point(name + "_analysis", solved.getValue().mean());
      axes("deviation", "XYZ", solved.getValue().scatterXyz(), 3);
      xml.close();
    }
    xml.close();
  }

  private void system(SystemFigures system) {
    TypeFigures mainPhase = system.mainPhase();
    BandFigures bands = system.bands();
    PhaseBreakCounts breaks = system.breaks();
    xml.open(
        "system",
        "type",
        system.system().abbreviation(),
        "nsat",
        Integer.toString(system.satellites()),
        "xele",
        Long.toString(mainPhase == null ? 0 : mainPhase.withoutElevation()));
    xml.open("epo")
        .leaf("expt", figures.expectedEpochs())
        .leaf("have", bands.presentEpochs())
        .leaf("dual", bands.usableEpochs())
        .close();
    xml.open("amb")
        .leaf("nepo", breaks.afterGaps())
        .leaf("nsat", breaks.afterSatelliteLoss())
        .leaf("nsig", breaks.afterSignalLoss())
        .leaf("nslp", breaks.slips())
        .close();
    bandCounts("code", bands.code());
    bandCounts("phase", bands.phase());
    Map<String, SignalSeries> multipath = figures.multipath(system.system());
    for (TypeFigures type : system.types()) {
      xml.open("obs", "type", type.name())
          .leaf("nsat", type.satellites())
          .leaf("expt", count(type.hasExpectation(), type.expected()))
          .leaf("have", type.have())
          .leaf(
              "expt_usr",
              count(
                  type.hasExpectation() && type.expectedAboveMask() > 0, type.expectedAboveMask()))
          .leaf("have_usr", type.haveAboveMask());
      if (type.kind() == ObservationType.Kind.CODE) {
        SignalSeries series = multipath.get(type.name());
        xml.leaf("mpth", series == null ? ABSENT : number(series.mean(), 1));
      } else if (type.kind() == ObservationType.Kind.PHASE) {
        xml.leaf("slps", type.breaks().slips());
      }
      xml.close();
    }
    xml.close();
  }

  private void bandCounts(String name, BandFigures.Counts counts) {
    xml.open("bnd", "type", name).leaf("xepo", counts.poorEpochs());
    xml.leaf("xsat", counts.poorSatelliteEpochs()).close();
  }

  private void head(int fileNumber, @Nullable InputFile file) throws IOException {
    ObservationHeader header =
        file == null ? source.header(figures) : source.headerOf(file, figures);
    StationMetadata station = header.station();
    String antenna = station.antennaType();
    int radome = Math.min(RADOME_COLUMN, antenna.length());
    boolean rinex = !Double.isNaN(header.version());
    xml.open("head", "file_numb", Integer.toString(fileNumber))
        .leaf("file_name", file == null ? ABSENT : String.valueOf(file.path().getFileName()))
        .leaf("file_md5sum", file == null ? ABSENT : md5(file.path()))
        .leaf("file_format", rinex ? "RINEX" + number(header.version(), 2) : "RTCM3")
        .leaf("site_id", source.site())
        .leaf("marker_name", header.marker().name())
        .leaf("marker_numb", header.marker().number())
        .leaf("receiver_type", station.receiverType())
        .leaf("receiver_numb", station.receiverSerial())
        .leaf("receiver_vers", station.receiverFirmware())
        .leaf("antenna_type", antenna.substring(0, radome).strip())
        .leaf("antenna_dome", antenna.substring(radome).strip())
        .leaf("antenna_numb", station.antennaSerial())
        .leaf("software", header.origin().program())
        .leaf("data_int", number(header.intervalSeconds(), 3))
        .open("position", "type", "GNS", "source", "rinex_header");
    point(
        fileNumber == 1 ? "rinex_header" : "rinex_header_" + fileNumber,
        Objects.requireNonNullElse(header.marker().position(), Vector3.ZERO));
    Enu offset = header.eccentricity();
    axes("eccentricity", "NEU", new Vector3(offset.north(), offset.east(), offset.up()), 4);
    xml.close();
    for (Map.Entry<String, List<String>> declared : HeaderTypes.of(header).entrySet()) {
      xml.open("system", "type", declared.getKey());
      for (String name : declared.getValue()) {
        xml.leaf("obs", "", "type", name);
      }
      xml.close();
    }
    xml.close();
  }

  private void point(String id, Vector3 at) {
    xml.open("coordinate").open("gml:Point", "gml:id", id);
    xml.leaf("gml:pos", number(at.x(), 3) + " " + number(at.y(), 3) + " " + number(at.z(), 3));
    xml.close().close();
  }

  private void axes(String element, String names, Vector3 values, int decimals) {
    xml.open(element)
        .leaf("axis", number(values.x(), decimals), "name", names.substring(0, 1))
        .leaf("axis", number(values.y(), decimals), "name", names.substring(1, 2))
        .leaf("axis", number(values.z(), decimals), "name", names.substring(2))
        .close();
  }

  /**
   * The MD5 sum of the file as stored, without unpacking. The format requires it; it is not for
   * security.
   */
  private static String md5(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return ABSENT;
    }
    try (InputStream in = Files.newInputStream(file)) {
      java.security.MessageDigest digest = java.security.MessageDigest.getInstance("MD5");
      byte[] block = new byte[1 << 16];
      for (int length; (length = in.read(block)) > 0; ) {
        digest.update(block, 0, length);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (java.security.NoSuchAlgorithmException e) {
      return ABSENT;
    }
  }

  private static String count(boolean known, long value) {
    return known ? Long.toString(value) : ABSENT;
  }

  static String number(double value, int decimals) {
    return Double.isFinite(value) ? Decimals.fixed(value, decimals) : ABSENT;
  }

  static String time(long nanos) {
    return TimeFormat.time(nanos).replace(' ', 'T');
  }
}
