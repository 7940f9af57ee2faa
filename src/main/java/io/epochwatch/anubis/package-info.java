/**
 * A replacement for the quality-control program G-Nut/Anubis 2.3. It reads Anubis's configuration,
 * and writes its xtr and XML reports from the results of Epochwatch's own engine.
 */
@NullMarked
package io.epochwatch.anubis;

import org.jspecify.annotations.NullMarked;
