package io.epochwatch.rtcm;

import io.epochwatch.Tools;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.NavigationReader;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs RTKLIB's {@code convbin} on an RTCM stream, and holds the records of the RINEX it wrote. */
record Convbin(List<Epoch> epochs, List<Ephemeris> ephemerides, List<StationMetadata> metadata) {
  static Convbin convert(byte[] stream, GpsTime start, Path folder)
      throws IOException, InterruptedException {
    Path input = Files.write(folder.resolve("in.rtcm3"), stream);
    Path obs = folder.resolve("out.obs");
    Path nav = folder.resolve("out.nav");
    String day = DateTimeFormatter.ofPattern("yyyy/MM/dd", Locale.ROOT).format(start.toDateTime());
    String time = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).format(start.toDateTime());
    Tools.run(
        "convbin", "-r", "rtcm3", "-tr", day, time, "-v", "3.04", "-od", "-os", "-o", obs, "-n",
        nav, input);
    Convbin result = new Convbin(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    if (Files.exists(obs)) {
      ObservationReader reader = (ObservationReader) open(obs);
      for (StationRecord record = reader.next(); record != null; record = reader.next()) {
        if (record instanceof Epoch epoch) {
          result.epochs.add(epoch);
        } else if (record instanceof StationMetadata station) {
          result.metadata.add(station);
        }
      }
    }
    if (Files.exists(nav)) {
      ((NavigationReader) open(nav)).read(result.ephemerides::add);
    }
    return result;
  }

  private static RinexReader open(Path file) throws IOException {
    return RinexReader.open(
        new ByteArrayInputStream(Files.readAllBytes(file)), LeapSeconds.BUILT_IN);
  }
}
