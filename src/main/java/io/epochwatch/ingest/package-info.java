/**
 * The ingest role, which reads NTRIP streams, TCP streams and files, and writes their records to
 * the Kafka topic {@code gnss.epochs}. Start reading at {@link Ingester}.
 */
@NullMarked
package io.epochwatch.ingest;

import org.jspecify.annotations.NullMarked;
