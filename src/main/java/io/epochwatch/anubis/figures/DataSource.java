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
 * Where a station's data came from.
 *
 * @param files empty for a stream
 * @param firstNanos of the first epoch before any filter
 * @param lastNanos of the last epoch before any filter
 * @param description what the user says about the site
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
