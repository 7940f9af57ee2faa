package io.epochwatch.anubis.config;

/**
 * The help texts of the {@code anubis} command: the usage for {@code -h}, and the commented
 * configuration template for {@code -X}.
 */
public final class Help {
  public static final String USAGE =
      """
      Usage: epochwatch anubis [-x FILE] [FLAG...] [:ELEMENT:CHILD TEXT] [:ELEMENT:NAME=VALUE]
      Take the place of G-Nut/Anubis: read its configuration, write its xtr and XML reports.
        -x FILE   Read the XML configuration. With -- in place of -x FILE, read it from standard input.
        -X        Print a commented configuration to standard error.
        -Z FILE   Save the configuration with overrides and defaults filled in.
        -e        Add the block of epochs to the XML.
        -g        Allow the section of key-parameter indicators (sec_kpi).
        -t        Only read the inputs, and print what is wrong with them.
        -1        Join the files of a site without a warning.
        -l FILE   The log. Default: anubis.log.
        -v N      Above 0, the log also names each input.
        -z        Leave the time stamps out of the log.
        --full    Print every section in full. --lite and --summ leave the sections as they are.
        --thin    As -t, unless an output is named.
        --date D  The day on which an RTCM capture began, if its messages do not give the week.
        -h, -V    Show this help, or the version.

      Examples:
        epochwatch -x config.xml :gen:int 15 :qc:sec_sum=2
        epochwatch anubis :inp:rinexo site0010.21d :inp:rinexn brdc0010.21n :out:xtr site.xtr
      """;

  public static final String TEMPLATE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <config>
        <gen>
          <beg></beg>        <!-- GPS time such as "2020-06-25 00:00:00"; empty for no limit -->
          <end></end>
          <int>30</int>      <!-- keep the epochs at multiples of these seconds; 0 keeps all -->
          <sys></sys>        <!-- of GPS GLO GAL BDS QZS SBS IRN; -GLO leaves one out -->
          <rec></rec>        <!-- sites, as their files are named; empty for all -->
        </gen>

        <inputs chk_health="true">
          <rinexo></rinexo>  <!-- RINEX, Hatanaka or RTCM 3 files, between blanks -->
          <rinexn></rinexn>  <!-- navigation files -->
          <sp3></sp3>        <!-- precise orbits, for where no navigation message serves -->
        </inputs>

        <outputs verb="0" append="false">
          <xtr>$(rec).xtr</xtr>
          <xml></xml>
          <rinexn></rinexn>  <!-- the navigation data, merged -->
          <log>anubis.log</log>
        </outputs>

        <!-- sec_*       verbosity from 1 to 9; 0 is off; below 0 fills only the summary
             int_stp     seconds between rows and between multipath windows
             int_gap     a longer step is a gap;  int_pcs  a shorter run is a piece
             col_sat     satellite columns; higher numbers are left out of multipath and SNR
             mpx_nep     epochs in a multipath window;  mpx_lim  sigmas of a jump
             ele_cut     mask of the expected counts, 0 to 25 degrees
             pos_int     seconds between positions;  pos_kin  the receiver moves
             sat_rec     expect a signal only from satellites that delivered it
             sky_exact   end every pass at the horizon; some of Anubis's run on below it
             use_health  what unhealthy satellites are left out of: position, statistics, all
             max_*       limits of the key-parameter indicators, with -g -->
        <qc sec_sum="1" sec_hdr="1" sec_est="1" sec_obs="1" sec_bnd="1" sec_gap="1"
            sec_pre="1" sec_ele="1" sec_mpx="1" sec_snr="0" sec_sat="1" sec_kpi="0"
            int_stp="900" int_gap="600" int_pcs="1800" col_sat="36" mpx_nep="15" mpx_lim="5"
            ele_cut="10" pos_int="900" pos_kin="false" sat_rec="false" use_health="all"
            sky_exact="false" max_hpe="10" max_vpe="10" max_dop="30" />

        <gps>                <!-- likewise glo, gal, bds, qzs, sbs, irn; an empty list keeps all -->
          <sat></sat>        <!-- G01 G02 -->
          <type></type>      <!-- C L D S P -->
          <band></band>      <!-- 1 2 5 -->
          <attr></attr>      <!-- C W Q -->
          <gobs></gobs>      <!-- C1C L1C; added to what the three lists above select -->
        </gps>

        <!-- Printed beside the header's values. X, Y and Z are the reference of the indicators.
        <rec id="SITE" name="SITE" domes="" rec="" ant="" X="0" Y="0" Z="0" DN="0" DE="0" DU="0" />
        -->
      </config>
      """;

  private Help() {}
}
