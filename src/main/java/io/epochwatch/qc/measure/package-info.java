/**
 * The measurements that the station engine makes on each epoch, such as cycle slips, multipath,
 * position and ROTI, with one package for each. Their results are collected in a {@link
 * io.epochwatch.qc.measure.result.CheckedEpoch}. Deciding whether the station is healthy is left to
 * the package {@code qc.health}.
 */
@NullMarked
package io.epochwatch.qc.measure;

import org.jspecify.annotations.NullMarked;
