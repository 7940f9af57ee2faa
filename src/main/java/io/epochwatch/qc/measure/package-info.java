/**
 * The measurements that are made on each epoch, with one package for each. None judges the station.
 */
@NullMarked
package io.epochwatch.qc.measure;

import org.jspecify.annotations.NullMarked;
