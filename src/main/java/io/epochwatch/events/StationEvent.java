package io.epochwatch.events;

/**
 * An event of one station. Its Kafka key is the station's name, so a station's events are in order.
 */
public sealed interface StationEvent extends GnssEvent
    permits ClockJumpEvent,
        CoordinatesEvent,
        DisplacementEvent,
        GapEvent,
        HealthEvent,
        IonosphereEvent,
        LinkEvent,
        MetadataEvent,
        SlipEvent,
        SummaryEvent {
  String station();
}
