package io.epochwatch.qc.measure.slip;

/** The same discontinuities in a real station's data. */
class RealDiscontinuityTest extends DiscontinuityTest {
  @Override
  Recording station() {
    return Station.TLSE.recording();
  }
}
