package io.epochwatch.survey;

/** Small made-up coordinates files, for the tests and as the fuzzers' seeds. */
public final class SurveyTexts {
  public static final String CSV =
      """
      station,latitude,longitude,height,antenna_height,antenna,receiver
      ROOF,52.00123456,4.38765432,74.351,0.05,TRM59800.00     NONE,SEPT POLARX5
      MAST,-33.50123456,-70.68765432,1234.567,,,
      """;

  /** ROOF has two solutions and two antennas, and the later ones come first. */
  public static final String SINEX =
      """
      %=SNX 2.02 XXX 24:010:00000 XXX 99:001:00000 24:001:00000 P 00010 2 S
      +SITE/RECEIVER
      *CODE PT SOLN T _DATA START_ __DATA_END__ ___RECEIVER_TYPE____ _S/N_ _FIRMWARE__
       ROOF  A ---- P 19:100:00000 00:000:00000 SEPT POLARX5         30001 5.5.0
       MAST  A ---- P 00:000:00000 00:000:00000 -------------------- ----- -----------
      -SITE/RECEIVER
      +SITE/ANTENNA
       ROOF  A ---- P 19:100:00000 00:000:00000 TRM59800.00     SCIS 51234
       ROOF  A ---- P 99:001:00000 19:099:86399 AOAD/M_T        NONE 00123
      -SITE/ANTENNA
      +SITE/ECCENTRICITY
       ROOF  A ---- P 19:100:00000 00:000:00000 UNE   0.0500   0.0020  -0.0030
       MAST  A ---- P 00:000:00000 00:000:00000 XYZ   1.5000   0.0000   0.0000
      -SITE/ECCENTRICITY
      +SOLUTION/EPOCHS
       ROOF  A    2 P 19:100:00000 24:001:00000 21:200:00000
       ROOF  A    1 P 99:001:00000 19:099:86399 09:001:00000
      -SOLUTION/EPOCHS
      +SOLUTION/ESTIMATE
           1 STAX   ROOF  A    2 20:001:00000 m    2  3.92468770000000e+06 1.00000e-03
           2 STAY   ROOF  A    2 20:001:00000 m    2  3.01132800000000e+05 1.00000e-03
           3 STAZ   ROOF  A    2 20:001:00000 m    2 0.500191080000000D+07 1.00000e-03
           4 VELX   ROOF  A    2 20:001:00000 m/y  2 -1.40000000000000e-02 1.00000e-04
           5 STAX   ROOF  A    1 20:001:00000 m    2  3.92468700000000e+06 1.00000e-03
           6 STAY   ROOF  A    1 20:001:00000 m    2  3.01132000000000e+05 1.00000e-03
           7 STAZ   ROOF  A    1 20:001:00000 m    2  5.00191000000000e+06 1.00000e-03
           8 STAX   MAST  A    1 20:001:00000 m    2  6.37813700000000e+06 1.00000e-03
           9 STAY   MAST  A    1 20:001:00000 m    2  0.00000000000000e+00 1.00000e-03
          10 STAZ   MAST  A    1 20:001:00000 m    2  0.00000000000000e+00 1.00000e-03
      -SOLUTION/ESTIMATE
      %ENDSNX
      """;

  private SurveyTexts() {}
}
