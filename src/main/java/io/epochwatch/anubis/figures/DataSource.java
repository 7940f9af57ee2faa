package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.SiteDescription;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Describes the input of an Anubis report: the site's name, its files with their headers, and what
 * the filters excluded. The report writers print it beside the {@link StationFigures}.
 *
 * @param files empty for a stream
 * @param firstNanos the GPS time of the first epoch, before the time limits were applied
 * @param lastNanos the same for the last epoch
 * @param description the site's description from the configuration
 */
public record DataSource(
    String site,
    List<InputFile> files,
    long firstNanos,
    long lastNanos,
    ReadResult.Excluded excluded,
    SiteDescription description) {

  /** The first RINEX header; for RTCM data, one made of what the station sent. */
  public ObservationHeader header(StationFigures figures) {
    List<ObservationHeader> headers = InputFile.headers(files);
    return headers.isEmpty() ? streamHeader(figures) : headers.get(0);
  }

  /** A file's own header, or the one made for RTCM data. */
  public ObservationHeader headerOf(InputFile file, StationFigures figures) {
    return file.header() != null ? file.header() : streamHeader(figures);
  }

  private ObservationHeader streamHeader(StationFigures figures) {
    StationMetadata station = figures.metadata();

    Map<GnssSystem, List<ObservationType>> types = new EnumMap<>(GnssSystem.class);
    for (SystemFigures system : figures.systems()) {
      List<ObservationType> own = new ArrayList<>();
      for (TypeFigures type : system.types()) {
        own.add(ObservationType.of(type.kind(), type.signal()));
      }
      types.put(system.system(), own);
    }
    return new ObservationHeader(
        Double.NaN,
        'M',
        false,
        new ObservationHeader.Origin("", "", "", "", ""),
        new ObservationHeader.Marker(
            site, "", "", ObservationHeader.markerPosition(station), Vector3.ZERO),
        station,
        Double.NaN,
        null,
        null,
        types,
        Map.of(),
        List.of(),
        List.of());
  }
}
