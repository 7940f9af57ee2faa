package io.epochwatch.qc.measure.slip;

/** The same discontinuities in a real station's data. */
class SlipDetectorRealDataTest extends SlipDetectorTest {
  @Override
  Recording station() {
    return Station.TLSE.recording();
  }
}
