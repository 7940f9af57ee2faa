package io.epochwatch.advice;

import java.util.Map;

/**
 * The one source of advice for notifications, the status page and reports. The tables of {@code
 * docs/alerts.md} repeat it, and {@code RunbookTest} keeps them equal.
 *
 * <p>Advice is looked up by the published names, because a status may come from a later release
 * that knows more causes. An unknown name gets a pointer to the manual.
 */
public final class Runbook {
  private static final String ACCEPT = "epochwatch accept STATION";
  private static final Advice UNKNOWN = new Advice("Look it up in docs/alerts.md.", null);

  private static final Map<String, Advice> CAUSES =
      Map.ofEntries(
          entry(
              "stream_down",
              "Check the station's power and uplink. If the caster refuses the connection,"
                  + " check the mountpoint's name and the account."),
          entry(
              "missing_epochs",
              "Check the uplink for packet loss, and that the serial line is fast enough"
                  + " for the stream."),
          entry(
              "latency",
              "Check the station's uplink. If all stations are late, check the clock and"
                  + " the network of the machine that runs Epochwatch."),
          entry(
              "corrupt_frames",
              "Check the serial cable and its baud rate, and any modem or converter"
                  + " between the receiver and the caster."),
          entry("frozen", "Restart the receiver, and any converter between it and the caster."),
          entry(
              "mixed_sources",
              "Find out who else uploads to the mountpoint, or whether a relay merges two"
                  + " inputs. Then change the upload password."),
          entry(
              "system_lost",
              "Check the receiver's tracking and output settings. If all stations lost the"
                  + " system, read its operator's notices. If it was switched off on purpose,"
                  + " run:",
              ACCEPT),
          entry(
              "signal_lost",
              "Check the receiver's tracking and output settings. If the signal was"
                  + " switched off on purpose, run:",
              ACCEPT),
          entry(
              "few_satellites",
              "Check whether something covers the antenna, or the elevation mask was"
                  + " raised. If the change is intended, run:",
              ACCEPT),
          entry(
              "cn0_drop_band",
              "Look for a new transmitter near the site. If there is none, suspect the"
                  + " antenna's amplifier or a filter."),
          entry(
              "cn0_drop_all",
              "After a sudden drop, check the cable, connectors and splitter, or look for"
                  + " a jammer if the bands dropped by different amounts. After a slow fade,"
                  + " look for snow on the antenna or water in a connector."),
          entry(
              "obstruction",
              "Look in the direction given for something new, such as a crane,"
                  + " scaffolding, a vehicle or a tree. If it will stay, run:",
              ACCEPT),
          entry(
              "multipath_rise",
              "Look for a new reflector close to the antenna, such as scaffolding, snow or"
                  + " standing water. If it will stay, run:",
              ACCEPT),
          entry(
              "slip_burst",
              "Check for a loose antenna connector, then the receiver's temperature,"
                  + " oscillator and firmware."),
          entry(
              "metadata_change",
              "Check that the change was planned and is in the site log. If it was, run:",
              ACCEPT),
          entry(
              "position_shift",
              "Take the station out of your correction service, then inspect the mount. If"
                  + " the new place is right, correct the station's coordinates and run:",
              ACCEPT),
          entry(
              "unusable_stream",
              "Send rovers to another station, then check the setting or relay that the"
                  + " problem names. If the stream is not meant for RTK, run:",
              ACCEPT),
          entry(
              "wrong_position",
              "Correct the position in the receiver's settings. Until then, every rover"
                  + " that uses the station inherits the error."));

  private static final Map<String, Advice> ALERTS =
      Map.ofEntries(
          Map.entry("StationDown", ofCause("stream_down")),
          entry("CasterDown", "Check the caster, the route to it and your account."),
          Map.entry("StationMoved", ofCause("position_shift")),
          Map.entry("StationPositionWrong", ofCause("wrong_position")),
          entry(
              "StationCoordinates",
              "Check the antenna height, the antenna type and the reference frame. The station's page has the measured position."),
          Map.entry("StationUnusable", ofCause("unusable_stream")),
          entry("StationDegraded", "Follow the advice for the problem's cause."),
          entry(
              "Interference",
              "Warn the users of corrections in that region. The source is probably"
                  + " nearest to the stations that lost most."),
          entry(
              "SkyIncident",
              "Nothing needs repair at the stations. Exclude a faulty satellite from your"
                  + " correction service."),
          entry(
              "EpochwatchStationsStale",
              "Check that Kafka and the ingest and process roles are running."),
          entry(
              "EpochwatchNoStations",
              "Read the ingester's log: the configuration may match no mountpoint. With"
                  + " Prometheus, check that it scrapes the serve role."),
          entry(
              "EpochwatchIncidentsStalled",
              "Read the processors' log, fix the cause and restart one."),
          entry("EpochwatchProcessDown", "Read the error on Prometheus's page of targets."),
          entry(
              "EpochwatchProcessorLagging",
              "Wait if the lag falls. Add cores or instances if it grows."),
          entry(
              "EpochwatchPartitionStalled",
              "Read /healthz, which names the partition. For an open transaction, run:",
              "epochwatch settle"),
          entry(
              "EpochwatchConfigRefused",
              "Monitoring goes on with the earlier configuration, but the next start would fail."
                  + " Correct the file, and check it with:",
              "epochwatch validate --config FILE"),
          entry("EpochwatchLosingEpochs", "Check Kafka's health and disk."),
          entry(
              "EpochwatchUnusableRecords",
              "Find the line in the log, and report it with a capture of the stream."),
          entry(
              "EpochwatchSourcetableFailing",
              "Try the caster from the ingester's machine:",
              "epochwatch sourcetable URL"),
          entry(
              "EpochwatchNotificationsFailing",
              "Send a test message, which says why it fails:",
              "epochwatch notify --config FILE"));

  private static final Map<String, Advice> GRADES =
      Map.ofEntries(
          entry(
              "epochs",
              "Compare the times of the gaps with the logs of the station's power supply"
                  + " and uplink."),
          entry(
              "completeness",
              "Check the receiver's elevation mask and the signals that it tracks, and"
                  + " look at the sky plot for obstructions."),
          entry(
              "slips",
              "If the slips come from one direction, look for an obstruction there."
                  + " Otherwise check the antenna's cable and connectors, and look for"
                  + " interference."),
          entry(
              "multipath",
              "Move the antenna away from reflecting surfaces such as metal roofs and"
                  + " walls, or use a choke-ring antenna."),
          entry(
              "position",
              "Correct the position in the receiver's settings, or in the file's header."),
          entry(
              "coordinates",
              "Check the antenna height, the antenna type and the reference frame. Then set the"
                  + " measured position, or have the station surveyed."),
          entry("rover", "Check the receiver setting or relay that the grade's text names."),
          entry(
              "latency",
              "Check the station's uplink and any relay on the way, and that the clock of"
                  + " the machine that runs Epochwatch is synchronised."));

  private Runbook() {}

  /** For a station's problem, by its cause, such as {@code cn0_drop_band}. */
  public static Advice ofCause(String cause) {
    return CAUSES.getOrDefault(cause, UNKNOWN);
  }

  /** For an alert, by its name, such as {@code CasterDown}. */
  public static Advice ofAlert(String alertName) {
    return ALERTS.getOrDefault(alertName, UNKNOWN);
  }

  /** For a failed grade, by its name as {@code --fail-on} takes it, such as {@code multipath}. */
  public static Advice ofFailedGrade(String criterion) {
    return GRADES.getOrDefault(criterion, UNKNOWN);
  }

  private static Map.Entry<String, Advice> entry(String name, String text) {
    return Map.entry(name, new Advice(text, null));
  }

  private static Map.Entry<String, Advice> entry(String name, String text, String command) {
    return Map.entry(name, new Advice(text, command));
  }
}
