package io.epochwatch.qc.event;

import static io.epochwatch.text.Decimals.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import java.io.IOException;

/**
 * Writes the JSON fields of a {@link Summary} event. They correspond to the TOTSUM and GNSSUM rows
 * of an Anubis report.
 */
final class SummaryJson {
  private SummaryJson() {}

  static void write(JsonGenerator json, Summary summary) throws IOException {
    Tally tally = summary.tally();
    json.writeStringField("period", summary.period().key());
    json.writeStringField("start", summary.start().toString());
    json.writeStringField("firstEpoch", tally.first().toString());
    json.writeStringField("lastEpoch", tally.last().toString());
    number(json, "hours", tally.count(Tally.Count.EPOCHS) * summary.intervalSeconds() / 3600, 2);
    number(json, "intervalSeconds", summary.intervalSeconds(), 3);
    number(json, "minElevationDegrees", tally.minElevationDegrees(), 2);
    number(json, "elevationMaskDegrees", summary.elevationMaskDegrees(), 2);
    json.writeNumberField("expectedEpochs", summary.expectedEpochs());
    json.writeNumberField("epochsBeforeStart", summary.epochsBeforeStart());
    json.writeNumberField("epochs", tally.count(Tally.Count.EPOCHS));
    json.writeNumberField("clockJumps", tally.count(Tally.Count.CLOCK_JUMPS));
    json.writeNumberField("gaps", tally.count(Tally.Count.GAPS));
    json.writeNumberField("longGaps", tally.count(Tally.Count.LONG_GAPS));
    json.writeNumberField("shortPieces", tally.count(Tally.Count.SHORT_PIECES));
    observations(json, tally);
    json.writeObjectFieldStart("systems");
    for (GnssSystem system : tally.systems()) {
      json.writeObjectFieldStart(system.displayName());
      system(json, tally.system(system));
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void observations(JsonGenerator json, Tally tally) throws IOException {
    SignalTally lead = tally.leadSignals();
    long phases = lead.count(SignalTally.Count.PHASES);
    long have = phases > 0 ? phases : lead.count(SignalTally.Count.OBSERVED);
    long withoutElevation = lead.count(SignalTally.Count.WITHOUT_ELEVATION);
    long expected = Math.max(have, lead.count(SignalTally.Count.EXPECTED) + withoutElevation);
    // If no observation has an elevation, the expected number is unknown.
    boolean judged = lead.count(SignalTally.Count.OBSERVED) > withoutElevation;
    number(json, "expected", judged ? expected : Double.NaN, 0);
    json.writeNumberField("observed", have);
    number(json, "percent", judged ? 100.0 * have / expected : Double.NaN, 2);
    json.writeNumberField(
        "observationsPerSlip", have / Math.max(1, lead.count(SignalTally.Count.SLIPS)));
    json.writeNumberField("withoutElevation", Math.min(have, withoutElevation));
    long expectedAboveMask = lead.count(SignalTally.Count.EXPECTED_ABOVE_MASK);
    number(json, "expectedAboveMask", judged ? expectedAboveMask : Double.NaN, 0);
    long observedAboveMask = lead.count(SignalTally.Count.OBSERVED_ABOVE_MASK);
    number(json, "observedAboveMask", judged ? observedAboveMask : Double.NaN, 0);
    number(json, "percentAboveMask", 100 * lead.completeness(), 2);
  }

  private static void system(JsonGenerator json, SystemTally system) throws IOException {
    json.writeNumberField("epochs", system.count(SystemTally.Count.EPOCHS));
    json.writeNumberField("usableEpochs", system.count(SystemTally.Count.USABLE_EPOCHS));
    json.writeNumberField("fewCodeEpochs", system.count(SystemTally.Count.FEW_CODE_EPOCHS));
    json.writeNumberField("fewPhaseEpochs", system.count(SystemTally.Count.FEW_PHASE_EPOCHS));
    json.writeNumberField("singleBandCodes", system.count(SystemTally.Count.SINGLE_BAND_CODES));
    json.writeNumberField("singleBandPhases", system.count(SystemTally.Count.SINGLE_BAND_PHASES));
    SignalTally all = system.allSignals();
    long epochs = all.count(SignalTally.Count.EPOCH_INTERRUPTIONS);
    long satellites = all.count(SignalTally.Count.SATELLITE_INTERRUPTIONS);
    long signals = all.count(SignalTally.Count.SIGNAL_INTERRUPTIONS);
    long slips = all.count(SignalTally.Count.SLIPS);
    json.writeNumberField("discontinuities", epochs + satellites + signals + slips);
    json.writeNumberField("epochInterruptions", epochs);
    json.writeNumberField("satelliteInterruptions", satellites);
    json.writeNumberField("signalInterruptions", signals);
    json.writeNumberField("slippedSignals", slips);
    json.writeObjectFieldStart("multipathMeters");
    for (int band = 1; band <= 9; band++) {
      double meters = system.bandMultipathMeters(band);
      if (!Double.isNaN(meters)) {
        number(json, Integer.toString(band), meters, 3);
      }
    }
    json.writeEndObject();
  }
}
