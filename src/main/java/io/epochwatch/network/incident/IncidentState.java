package io.epochwatch.network.incident;

import io.epochwatch.text.Keyed;

/**
 * The stage of an incident that an event reports. An incident opens once, may change any number of
 * times, and closes once.
 */
public enum IncidentState implements Keyed {
  OPEN,
  CHANGED,
  CLOSED
}
