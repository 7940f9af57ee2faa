package io.epochwatch.input.file;

import io.epochwatch.failure.BadInputException;

/** A file of some other kind, which is to be expected in a folder. */
public final class NotGnssData extends BadInputException {
  private static final long serialVersionUID = 1L;

  public NotGnssData(String message) {
    super(message);
  }
}
