package io.epochwatch.process;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;

/**
 * Tunes RocksDB for the stations' stored state (snapshots and write-ahead logs), whose values are
 * large and are overwritten within minutes. Such values are kept in blob files, apart from their
 * keys.
 */
public final class RocksDbSettings implements RocksDBConfigSetter {
  @Override
  public void setConfig(String store, Options options, Map<String, Object> settings) {
    // Compactions then move only the keys, and a file of values goes once all are overwritten.
    options.setEnableBlobFiles(true).setMinBlobSize(256);
    // Snapshots shrink by a quarter.
    options.setBlobCompressionType(CompressionType.LZ4_COMPRESSION);
    // The few that outlive their file, such as those of a silent station, are moved out of it.
    options.setEnableBlobGarbageCollection(true).setBlobGarbageCollectionAgeCutoff(0.05);
    // No key is written twice within minutes, so a larger buffer would save no writes.
    options.setWriteBufferSize(2 << 20).setMaxWriteBufferNumber(6);
    // Small buffers make many files. Only a restore reads them, so they are compacted seldom.
    options
        .setLevel0FileNumCompactionTrigger(16)
        .setLevel0SlowdownWritesTrigger(32)
        .setLevel0StopWritesTrigger(48);
  }

  @Override
  public void close(String store, Options options) {}
}
