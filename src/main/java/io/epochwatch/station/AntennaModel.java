package io.epochwatch.station;

import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The calibration of a station's antenna: where its phase centre lies on each frequency. It travels
 * with the station's records, so a processor needs no ANTEX file.
 *
 * @param type the calibrated antenna's IGS name, with the radome in the last four of 20 columns
 * @param phaseCentres one for each calibrated frequency
 */
public record AntennaModel(String type, List<PhaseCentre> phaseCentres) implements StationRecord {
  /** Stands for an antenna that has no calibration. It corrects nothing. */
  public static final AntennaModel NONE = new AntennaModel("", List.of());

  public AntennaModel {
    phaseCentres = List.copyOf(phaseCentres);
  }

  public boolean isCalibrated() {
    return !phaseCentres.isEmpty();
  }

  /**
   * What the antenna adds to the range between its reference point and a satellite. A signal that
   * was not calibrated takes the nearest frequency that was, so that GLONASS takes the values of
   * GPS, as in the IGS.
   */
  public double correctionMeters(Signal signal, double azimuthDegrees, double elevationDegrees) {
    double carrierHz = signal.frequencyHz(0);
    PhaseCentre nearest = null;
    for (PhaseCentre centre : phaseCentres) {
      if (nearest == null
          || Math.abs(centre.carrierHz() - carrierHz) < Math.abs(nearest.carrierHz() - carrierHz)) {
        nearest = centre;
      }
    }
    return nearest == null ? 0 : nearest.correctionMeters(azimuthDegrees, elevationDegrees);
  }

  /** The form that is stored inside station records and snapshots, which carry its version. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeUTF(type);
      out.writeByte(phaseCentres.size());
      for (PhaseCentre centre : phaseCentres) {
        centre.write(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are damaged
   */
  public static AntennaModel fromBytes(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      String type = in.readUTF();
      List<PhaseCentre> centres = new ArrayList<>();
      for (int left = in.readUnsignedByte(); left > 0; left--) {
        centres.add(PhaseCentre.read(in));
      }
      return new AntennaModel(type, centres);
    } catch (IOException e) {
      throw new IllegalArgumentException("an antenna model is damaged", e);
    }
  }
}
