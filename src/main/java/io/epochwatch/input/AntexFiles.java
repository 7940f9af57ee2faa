package io.epochwatch.input;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntexReader;
import io.epochwatch.antex.Calibration;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.input.unpack.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads ANTEX files, compressed or not, into one catalog of antenna models. */
public final class AntexFiles {
  private AntexFiles() {}

  /**
   * Where several files calibrate an antenna, the last one wins.
   *
   * @throws BadInputException with the file and the line, if one cannot be used
   */
  public static AntennaCatalog read(List<Path> files) {
    List<Calibration> calibrations = new ArrayList<>();
    for (Path file : files) {
      try (InputStream in = StoredFile.of(file).open()) {
        List<Calibration> read = AntexReader.read(in);
        if (read.isEmpty()) {
          throw new BadInputException("the file calibrates no receiver antenna");
        }
        calibrations.addAll(read);
      } catch (FileSystemException e) {
        throw new BadInputException(ExplainedException.describe(e), e);
      } catch (IOException | BadInputException e) {
        throw new BadInputException(file + ": " + e.getMessage(), e);
      }
    }
    return new AntennaCatalog(calibrations);
  }
}
