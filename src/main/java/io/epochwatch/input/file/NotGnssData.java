package io.epochwatch.input.file;

import io.epochwatch.failure.BadInputException;

/**
 * Thrown for a file that holds neither usable observations nor navigation data. That is an error if
 * the user named the file. If it was only found in a folder or an archive, it is skipped and
 * listed.
 */
public final class NotGnssData extends BadInputException {
  private static final long serialVersionUID = 1L;

  public NotGnssData(String message) {
    super(message);
  }
}
