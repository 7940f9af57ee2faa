package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.rtcm.rover.SatelliteArcs.Sample;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Counts the faults in one satellite system's observations over a few seconds, band by band, and
 * decides which of them make a band useless to an RTK rover. A band has a phase if any of its
 * signals has one, because receivers send some signals, such as GPS 1W, as codes only.
 */
final class SystemPhases {
  /** Fewer satellites may all have a fault by chance, or by their own doing. */
  private static final double FEWEST_SATELLITES = 2.5;

  /**
   * Phases that are absent spoil a band from this share on. Under trees, many are absent anyway.
   */
  private static final double ABSENT_SHARE = 0.9;

  /**
   * Phases that diverge spoil a band from this share on, since a rover cannot leave so many out.
   */
  private static final double DIVERGING_SHARE = 0.3;

  /** A reflection can imitate a slow drift on one satellite, but not on so many at once. */
  private static final double FEWEST_DRIFTING_SATELLITES = 3.5;

  /** A drift that all satellites share shows on most of them. */
  private static final double TOGETHER_SHARE = 0.6;

  /** Scintillation affects a part of the sky, and a fault of the receiver all of it. */
  private static final double NOISY_SHARE = 0.6;

  /** Halfway between the shares that 1 cm and 2 cm of noise give. RTKLIB still fixes with 1 cm. */
  private static final double STILL_NOISY_SHARE = 0.48;

  /** Most samples, since a receiver with a reversed Doppler has it on all satellites. */
  private static final double REVERSED_SHARE = 0.6;

  /**
   * A rover cannot hold its fix if the phases are absent or restart in this share of the epochs.
   */
  private static final double FREQUENT_SHARE = 0.3;

  /** Something that passes over the antenna restarts the lock times for a shorter while. */
  private static final int WINDOWS_OF_RESTARTS = 6;

  /** A band must have been sound in this many windows before its fault counts as a change. */
  private static final int WINDOWS_TO_BE_SOUND = 6;

  /** The faults of a band, in the order in which they are looked for. */
  private static final List<Kind> BAND_FAULTS =
      List.of(
          Kind.AMBIGUOUS_RANGES,
          Kind.NO_CODE,
          Kind.NO_PHASE,
          Kind.HALF_CYCLE,
          Kind.PHASE_LEAVES_CODE);

  private static final int KINDS = Kind.values().length;

  /** The counts of one band, in satellite-epochs. */
  private static final class Band {
    final RadioBand name;
    final int[] faulty = new int[KINDS];
    int observed;
    int strong;
    int good;
    int epochsWithPhase;
    long lastPhaseMillis;
    @Nullable Kind fault;
    int soundWindows;

    Band(RadioBand name) {
      this.name = name;
    }
  }

  /** How many samples of a test were made in the window, and how many were bad. */
  static final class Samples {
    private int all;
    private int bad;

    void add(Sample sample) {
      all += sample == Sample.NONE ? 0 : 1;
      bad += sample == Sample.BAD ? 1 : 0;
    }

    /** Returns whether the share was reached, on enough satellites, and starts again. */
    boolean reached(double share, int epochs) {
      boolean reached = bad >= share * all && all >= FEWEST_SATELLITES * epochs;
      all = 0;
      bad = 0;
      return reached;
    }
  }

  final GnssSystem system;

  /** By RINEX band number. */
  private final @Nullable Band[] bands = new Band[10];

  private final Samples noise = new Samples();
  private final Samples dopplerSign = new Samples();
  private final Samples lostLock = new Samples();
  private final Samples missingCn0 = new Samples();
  private final SortedSet<Satellite> diverging = new TreeSet<>();
  // The satellite-epochs of the window in which the phases drifted up, and down.
  private int driftingUp;
  private int driftingDown;

  private boolean drifts;
  private int restartingWindows;
  private int epochs;
  private int satelliteEpochs;
  long lastMillis = Long.MIN_VALUE;

  // The results of the last window that had this system. A satellite counts as strong or usable by
  // its L1 band, without which no rover uses it.
  double satellites;
  double strongSatellites;
  double usableSatellites;
  @Nullable RoverFault fault;
  boolean driftsTogether;
  boolean dopplerIsReversed;
  boolean lacksCn0;

  SystemPhases(GnssSystem system) {
    this.system = system;
  }

  void add(Epoch epoch, int slot, SatelliteArcs arcs, long nowMillis) {
    epochs += nowMillis == lastMillis ? 0 : 1;
    lastMillis = nowMillis;
    satelliteEpochs++;
    boolean hasCode = false;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      hasCode |= epoch.hasCode(row);
    }
    int first = -1;
    int second = -1;
    for (int start = epoch.firstRow(slot), end; start < epoch.endRow(slot); start = end) {
      end = start + 1;
      while (end < epoch.endRow(slot) && epoch.signal(end).band() == epoch.signal(start).band()) {
        end++;
      }
      int usable = addBand(epoch, slot, start, end, hasCode, arcs);
      second = first >= 0 && second < 0 ? usable : second;
      first = first < 0 ? usable : first;
    }
    if (first >= 0 && isStrong(epoch, first) && arcs.hasShortStep() && arcs.allDivergeFast()) {
      diverging.add(epoch.satellite(slot));
    }
    Sample noisy = arcs.addTwoBands(epoch, slot, first, second);
    int direction = first >= 0 && isStrong(epoch, first) ? arcs.driftDirection() : 0;
    driftingUp += direction > 0 ? 1 : 0;
    driftingDown += direction < 0 ? 1 : 0;
    noise.add(first >= 0 && isStrong(epoch, first) ? noisy : Sample.NONE);
    dopplerSign.add(arcs.dopplerSign(epoch, slot));
    if (first >= 0) {
      if (arcs.hasShortStep() && isStrong(epoch, first)) {
        lostLock.add(epoch.lostLock(first) ? Sample.BAD : Sample.GOOD);
      }
      missingCn0.add(Double.isNaN(epoch.cn0DbHz(first)) ? Sample.BAD : Sample.GOOD);
    }
  }

  /** A signal without a C/N0 counts as strong. */
  private static boolean isStrong(Epoch epoch, int row) {
    return !(epoch.cn0DbHz(row) < RoverVerdict.STRONG_DBHZ);
  }

  /** Counts the rows of one satellite's band, and returns the first with a usable phase, or −1. */
  private int addBand(
      Epoch epoch, int slot, int start, int end, boolean hasCode, SatelliteArcs arcs) {
    Band band = bands[epoch.signal(start).band()];
    if (band == null) {
      band = new Band(RadioBand.of(epoch.signal(start)));
      bands[epoch.signal(start).band()] = band;
    }
    double wavelengthMeters = epoch.signal(start).wavelengthMeters(epoch.channel(slot));
    int usable = -1;
    boolean bandHasCode = false;
    boolean hasPhase = false;
    boolean hasCn0 = false;
    boolean strong = false;
    boolean diverges = false;
    for (int row = start; row < end; row++) {
      bandHasCode |= epoch.hasCode(row);
      hasPhase |= epoch.hasPhase(row);
      hasCn0 |= !Double.isNaN(epoch.cn0DbHz(row));
      strong |= isStrong(epoch, row);
      if (epoch.hasPhase(row) && !epoch.halfCycle(row)) {
        usable = usable < 0 ? row : usable;
        diverges |= epoch.hasCode(row) && arcs.diverges(epoch, row, wavelengthMeters);
      }
    }
    if (hasCode && Double.isNaN(wavelengthMeters)) {
      return -1; // Without its GLONASS channel the decoder has left out a phase that may be there.
    }
    band.observed++;
    band.strong += strong ? 1 : 0;
    band.epochsWithPhase += hasPhase && band.lastPhaseMillis != lastMillis ? 1 : 0;
    band.lastPhaseMillis = hasPhase ? lastMillis : band.lastPhaseMillis;
    // A rover can use a lower band's phase with the code of L1, but not the other way round.
    if (!(band.name == RadioBand.L1 ? bandHasCode : hasCode)) {
      band.faulty[(hasPhase || hasCn0 ? Kind.NO_CODE : Kind.AMBIGUOUS_RANGES).ordinal()]++;
    } else if (usable < 0) {
      band.faulty[(hasPhase ? Kind.HALF_CYCLE : Kind.NO_PHASE).ordinal()]++;
    } else if (diverges && strong) {
      band.faulty[Kind.PHASE_LEAVES_CODE.ordinal()]++;
    } else {
      band.good++;
    }
    return usable;
  }

  /**
   * Ends the window. A system that it lacked keeps its results, since it may be sent less often.
   */
  void judge() {
    if (epochs == 0) {
      return;
    }
    satellites = (double) satelliteEpochs / epochs;
    strongSatellites = 0;
    usableSatellites = 0;
    List<Band> present = new ArrayList<>();
    for (Band band : bands) {
      if (band != null && band.observed > 0) {
        present.add(band);
        judge(band);
      }
    }
    boolean wasNoisy = fault != null && fault.kind() == Kind.NOISY_PHASE;
    boolean noisy = noise.reached(wasNoisy ? STILL_NOISY_SHARE : NOISY_SHARE, epochs);
    restartingWindows = lostLock.reached(FREQUENT_SHARE, epochs) ? restartingWindows + 1 : 0;
    boolean restarting = restartingWindows >= WINDOWS_OF_RESTARTS;
    String name = system.displayName();
    judgeDrift();
    fault = bandFault(present);
    if (fault != null && fault.kind().falsifiesPhases()) {
      usableSatellites = 0;
    } else if (drifts) {
      fault = new RoverFault(Kind.PHASE_DRIFT, name, name, true);
      usableSatellites = 0;
    } else if (noisy || restarting) {
      fault = new RoverFault(noisy ? Kind.NOISY_PHASE : Kind.LOCK_RESTARTS, name, name, true);
      usableSatellites = 0;
    } else if (fault == null && !diverging.isEmpty()) {
      // A few such satellites spoil no band, but not every rover can leave them out.
      fault = new RoverFault(Kind.PHASE_LEAVES_CODE, name, Text.list(List.copyOf(diverging)), true);
    }
    diverging.clear();
    dopplerIsReversed = dopplerSign.reached(REVERSED_SHARE, epochs / 2 + 1);

    lacksCn0 = missingCn0.reached(ABSENT_SHARE, epochs);
    epochs = 0;
    satelliteEpochs = 0;
  }

  /**
   * A slow drift that all satellites share cancels in a rover's double differences. So it is a
   * fault only if some drift up and others down. Once found, it lasts with half as many.
   */
  private void judgeDrift() {
    double needed =
        Math.max(DIVERGING_SHARE * satelliteEpochs, FEWEST_DRIFTING_SATELLITES * epochs);
    int drifting = driftingUp + driftingDown;
    drifts =
        drifts ? 2 * drifting >= needed : drifting >= needed && driftingUp > 0 && driftingDown > 0;
    driftsTogether = !drifts && drifting >= Math.max(needed, TOGETHER_SHARE * satelliteEpochs);
    driftingUp = 0;
    driftingDown = 0;
  }

  private void judge(Band band) {
    boolean enough = band.observed >= FEWEST_SATELLITES * epochs && band.strong >= epochs;
    Kind found = null;
    for (Kind kind : BAND_FAULTS) {
      int count = band.faulty[kind.ordinal()];
      // A receiver may send some of the unusable phases as absent, and flag the others.
      boolean spoilt =
          kind.falsifiesPhases()
              ? count >= Math.max(DIVERGING_SHARE * band.observed, FEWEST_SATELLITES * epochs)
              : 2 * count >= band.observed && band.good <= (1 - ABSENT_SHARE) * band.observed;
      // Too few satellites cannot begin a fault, but they can continue one.
      found = found == null && spoilt && (enough || band.fault == kind) ? kind : found;
    }
    if (found == null
        && band.strong >= FEWEST_SATELLITES * epochs
        && band.faulty[Kind.NO_PHASE.ordinal()] > 0
        && band.epochsWithPhase <= (1 - FREQUENT_SHARE) * epochs) {
      found = Kind.NO_PHASE;
    }
    band.fault = found;
    if (band.name == RadioBand.L1) {
      strongSatellites = Math.max(strongSatellites, (double) band.strong / epochs);
      usableSatellites =
          Math.max(usableSatellites, found == null ? (double) band.good / epochs : 0);
    }
    if (found == null) {
      band.soundWindows += enough && 2 * band.good > band.observed && !wasSound(band) ? 1 : 0;
    }
    Arrays.fill(band.faulty, 0);
    band.observed = 0;
    band.strong = 0;
    band.good = 0;
    band.epochsWithPhase = 0;
  }

  private static boolean wasSound(Band band) {
    return band.soundWindows >= WINDOWS_TO_BE_SOUND;
  }

  /**
   * The worst fault of the bands. It is serious if it misleads a rover, if a band was sound before,
   * or if it takes all of GPS, which every rover uses.
   */
  private @Nullable RoverFault bandFault(List<Band> present) {
    Kind worst = null;
    for (Band band : present) {
      if (band.fault != null && (worst == null || band.fault.falsifiesPhases())) {
        worst = band.fault;
      }
    }
    if (worst == null) {
      return null;
    }
    Kind kind = worst;
    List<Band> spoilt = present.stream().filter(band -> band.fault == kind).toList();
    boolean whole = kind.falsifiesPhases() || present.stream().allMatch(band -> band.fault != null);
    String name = system.displayName();
    return new RoverFault(
        kind,
        name,
        whole
            ? name
            : name + " " + Text.list(spoilt.stream().map(band -> band.name).distinct().toList()),
        kind.falsifiesPhases()
            || spoilt.stream().anyMatch(SystemPhases::wasSound)
            || (usableSatellites < 1 && system == GnssSystem.GPS));
  }
}
