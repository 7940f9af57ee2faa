package io.epochwatch.input;

import io.epochwatch.gnss.BadInputException;

/** A file of some other kind, which is to be expected in a folder. */
final class NotGnssData extends BadInputException {
  private static final long serialVersionUID = 1L;

  NotGnssData(String message) {
    super(message);
  }
}
