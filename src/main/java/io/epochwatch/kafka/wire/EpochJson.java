package io.epochwatch.kafka.wire;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.gnss.Epoch;
import java.math.BigDecimal;
import java.time.Instant;

/**
 * Formats an epoch's observations as one line of JSON, for {@code epochwatch tail epochs}. A value
 * that the receiver did not give has no field.
 */
public final class EpochJson {
  private EpochJson() {}

  public static String of(String station, Epoch epoch) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("station", station).put("gpsTime", epoch.time().toString());
    if (epoch.arrivalMillis() != Epoch.NO_ARRIVAL) {
      json.put("arrival", Instant.ofEpochMilli(epoch.arrivalMillis()).toString());
    }
    ObjectNode satellites = json.putObject("satellites");
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      ObjectNode signals = satellites.putObject(epoch.satellite(slot).toString());
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        ObjectNode signal = signals.putObject(epoch.signal(row).code());
        put(signal, "codeMeters", epoch.codeMeters(row));
        put(signal, "phaseCycles", epoch.phaseCycles(row));
        put(signal, "dopplerHz", epoch.dopplerHz(row));
        put(signal, "cn0DbHz", epoch.cn0DbHz(row));
        signal.put("lostLock", epoch.lostLock(row)).put("halfCycle", epoch.halfCycle(row));
      }
    }
    return json.toString();
  }

  private static void put(ObjectNode json, String name, double value) {
    if (Double.isFinite(value)) {
      json.put(name, BigDecimal.valueOf(Math.round(value * 1000), 3));
    }
  }
}
